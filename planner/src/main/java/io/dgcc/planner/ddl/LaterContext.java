package io.dgcc.planner.ddl;

import io.dgcc.engine.expr.Frame;
import io.dgcc.planner.routine.Routines;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;

/** The context of one step of a statement, whose earlier steps have made {@code catalog}. */
record LaterContext(DdlContext first, Catalog catalog) implements DdlContext {

  @Override
  public Standpoint standpoint() {
    return first.standpoint();
  }

  @Override
  public Frame frame() {
    return first.frame();
  }

  @Override
  public Table createTable(TableSpec spec) {
    return first.createTable(spec);
  }

  @Override
  public Scope scope(Catalog of, Standpoint from) {
    return first.scope(of, from);
  }

  @Override
  public void prepare(Scope scope) {
    first.prepare(scope);
  }

  @Override
  public Routines routines(Catalog of) {
    return first.routines(of);
  }
}
