package io.dgcc.planner.prepare;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.planner.ddl.DdlContext;
import io.dgcc.planner.routine.ProgramScope;
import io.dgcc.planner.routine.Routines;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.function.Function;

/** One run of a DDL statement. */
final class Definition implements DdlContext {
  private final Engine engine;
  private final Function<Catalog, Routines> routinesOf;
  private final Standpoint standpoint;
  private final Frame frame;
  private final Routines original;
  private Routines routines;
  private final Catalog catalog;

  Definition(
      Engine engine,
      Function<Catalog, Routines> routinesOf,
      Routines current,
      Standpoint standpoint,
      Frame frame) {
    this.engine = engine;
    this.routinesOf = routinesOf;
    this.original = current;
    this.routines = current;
    this.catalog = current.catalog();
    this.standpoint = standpoint;
    this.frame = frame;
  }

  @Override
  public Catalog catalog() {
    return catalog;
  }

  @Override
  public Standpoint standpoint() {
    return standpoint;
  }

  @Override
  public Frame frame() {
    return frame;
  }

  @Override
  public Table createTable(TableSpec spec) {
    return Table.create(spec, engine.budget(), engine.writers());
  }

  @Override
  public Scope scope(Catalog of, Standpoint in) {
    return new ProgramScope(routines(of), in, Meanings.IGNORED);
  }

  @Override
  public void prepare(Scope scope) {
    ProgramScope planned = (ProgramScope) scope;
    frame.values = Arrays.copyOf(frame.values, Math.max(frame.values.length, planned.valueCount()));
    frame.slots = Arrays.copyOf(frame.slots, Math.max(frame.slots.length, planned.slotCount()));
  }

  @Override
  public Routines routines(Catalog of) {
    if (of.equals(catalog)) {
      return original;
    }
    if (!routines.catalog().equals(of)) {
      routines = routinesOf.apply(of);
    }
    return routines;
  }
}
