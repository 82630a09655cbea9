package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;

/** A table's name with {@code USE COLUMNS}, after which the statement sees only those columns. */
public final class NarrowedTable extends SqlIdentifier {
  /** One column of the table, and the name that it goes by. */
  public record Use(SqlIdentifier column, SqlIdentifier as) {}

  private final List<Use> uses;
  private final SqlParserPos clause;

  public NarrowedTable(SqlIdentifier name, List<Use> uses, SqlParserPos clause) {
    super(name.names, name.getParserPosition());
    this.uses = List.copyOf(uses);
    this.clause = clause;
  }

  public List<Use> uses() {
    return uses;
  }

  /** The place of the text from {@code USE} to the closing parenthesis. */
  public SqlParserPos clause() {
    return clause;
  }
}
