package io.dgcc.parser;

import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Reads the options of a table that MySQL, PostgreSQL and H2 have. Few of them mean anything here.
 */
final class TableOptionsReader extends DdlClauses {
  @Nullable String comment;
  @Nullable Long autoIncrement;

  TableOptionsReader(DdlClauses outer) {
    super(outer);
  }

  void all() {
    while (option()) {
      in.accept(",");
    }
    skipStorageParameters();
    in.refuse("Parameters for a table engine", "WITH");
    in.refuse("A partitioned table", "PARTITION");
    in.refuse("INHERITS", "INHERITS");
  }

  /** Reads one option, and says whether there was one. */
  boolean option() {
    if (in.at("COMMENT")) {
      comment = commentClause();
    } else if (in.accept("AUTO_INCREMENT")) {
      in.accept("=");
      autoIncrement = number();
    } else if (in.accept("ENGINE")) {
      SqlParserPos pos = in.nextPos();
      if (optionValue().contains(".")) {
        throw TokenCursor.unsupported("A table engine written in Java", pos);
      }
    } else if (in.accept("DEFAULT")
        || in.accept("CONVERT", "TO")
        || in.atAny("CHARSET", "CHARACTER", "COLLATE")) {
      if (!in.acceptAny("CHARSET", "COLLATE")) {
        in.expect("CHARACTER", "SET");
      }
      optionValue();
    } else if (in.accept("ROW_FORMAT")) {
      optionValue();
    } else {
      return false;
    }
    return true;
  }
}
