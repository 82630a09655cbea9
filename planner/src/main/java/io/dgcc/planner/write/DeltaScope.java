package io.dgcc.planner.write;

import io.dgcc.engine.key.Access;
import io.dgcc.engine.write.Delta;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.AccessGuard;
import org.jspecify.annotations.Nullable;

/**
 * The scope of a write and of the query that reads its rows through {@code FINAL TABLE} or {@code
 * OLD TABLE}.
 */
public final class DeltaScope extends ForwardingScope {
  private final Delta delta;
  private final PlannedWrite write;

  /** Plans the write. The query is planned next, in this scope. */
  public DeltaScope(Dml.Delta statement, Scope outer) {
    super(outer);
    delta = new Delta(outer.allocateValues(1), statement.old());
    write = WritePlanner.plan(statement.change(), this, delta);
  }

  public PlannedWrite write() {
    return write;
  }

  /** Every column of a written row is read. */
  @Override
  public void declare(Access access) {
    super.declare(
        access.table() == null || access.writes() == 0
            ? access
            : new Access(
                access.resource(),
                access.label(),
                access.table(),
                AccessGuard.WHOLE_ROW,
                access.writes(),
                access.prefix()));
  }

  @Override
  public @Nullable SystemTable systemTable(QualifiedName name) {
    return name.name().equals(Dml.Delta.TABLE)
        ? new SystemTable(name, write.table().spec().columns(), false, delta::rows)
        : super.systemTable(name);
  }
}
