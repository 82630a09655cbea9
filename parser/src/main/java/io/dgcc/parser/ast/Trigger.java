package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * A row trigger.
 *
 * @param columns those after {@code UPDATE OF}
 * @param placement the trigger that it is to fire before, if one is named
 * @param oldRow the name that {@code REFERENCING} gives the row as it was
 * @param newRow the name that it gives the row as it becomes
 * @param body a {@link Psm} or a {@link Dml}
 */
public record Trigger(
    SqlIdentifier name,
    boolean before,
    Event event,
    List<SqlIdentifier> columns,
    SqlIdentifier table,
    @Nullable Placement placement,
    @Nullable SqlIdentifier oldRow,
    @Nullable SqlIdentifier newRow,
    @Nullable SqlNode when,
    Statement body) {
  /** What happens to a row. */
  public enum Event {
    INSERT,
    UPDATE,
    DELETE
  }

  /** {@code BEFORE other}, with the place of the whole clause. */
  public record Placement(SqlParserPos pos, SqlIdentifier other) {}
}
