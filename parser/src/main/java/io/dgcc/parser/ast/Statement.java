package io.dgcc.parser.ast;

import org.apache.calcite.sql.parser.SqlParserPos;

/** A parsed statement. Names are already folded to upper case unless they were quoted. */
public sealed interface Statement permits Dml, Ddl, Psm, Control {
  /** Where the statement starts. */
  SqlParserPos pos();
}
