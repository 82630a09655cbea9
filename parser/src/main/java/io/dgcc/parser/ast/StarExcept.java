package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;

/** {@code *} or {@code t.*} with {@code EXCEPT} and a list of columns. */
public final class StarExcept extends SqlIdentifier {
  private final List<SqlIdentifier> columns;

  public StarExcept(SqlIdentifier star, List<SqlIdentifier> columns) {
    super(star.names, star.getParserPosition());
    this.columns = List.copyOf(columns);
  }

  public List<SqlIdentifier> columns() {
    return columns;
  }
}
