package io.dgcc.planner.ddl;

import io.dgcc.engine.expr.Frame;
import io.dgcc.planner.routine.Routines;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;

/** What a DDL statement needs of the engine, in which it runs alone. */
public interface DdlContext {
  Catalog catalog();

  Standpoint standpoint();

  /** The schema in which unqualified names are looked up first. */
  default String schema() {
    return standpoint().schema();
  }

  /** The running frame. */
  Frame frame();

  /** An empty table. Tables that are left out of the final catalogue are simply forgotten. */
  Table createTable(TableSpec spec);

  /** A scope with no variables and no parameters. What is declared to it is ignored. */
  Scope scope(Catalog catalog, Standpoint from);

  /** Makes room in the frame for all that was planned in a scope from {@link #scope}. */
  void prepare(Scope scope);

  /** What compiles the routines of this catalogue. */
  Routines routines(Catalog catalog);
}
