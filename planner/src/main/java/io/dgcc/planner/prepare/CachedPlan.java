package io.dgcc.planner.prepare;

import io.dgcc.engine.call.Haste;
import io.dgcc.engine.program.Plan;
import io.dgcc.planner.routine.Routines;
import io.dgcc.storage.table.Catalog;
import java.lang.ref.WeakReference;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * A plan that is made anew for each catalogue. It holds its programs only weakly, and the planner
 * holds those of the latest catalogue, so that an idle statement keeps no dropped table alive.
 */
abstract class CachedPlan implements Plan {
  /** A plan under one catalogue. */
  record Current(Catalog catalog, Planned planned) {}

  final Planner planner;
  private volatile WeakReference<@Nullable Current> current = new WeakReference<>(null);

  CachedPlan(Planner planner) {
    this.planner = planner;
  }

  abstract Planned plan(Routines routines);

  @Override
  public Resolved resolve(Catalog catalog, @Nullable Object[] arguments, ZoneId zone) {
    return planned(catalog).resolve(arguments, zone);
  }

  final Planned planned(Catalog catalog) {
    Current found = current.get();
    if (found == null || !found.catalog.equals(catalog)) {
      Haste.check();
      Planner.Generation generation = planner.generation(catalog);
      found = generation.plans().get(this);
      if (found == null) {
        found = new Current(catalog, plan(generation.routines()));
        generation.plans().put(this, found);
      }
      // A snapshot's older catalogue must not push out the plan that everyone else uses.
      if (catalog.equals(planner.engine.catalog())) {
        current = new WeakReference<>(found);
      }
    }
    return found.planned;
  }
}
