package io.dgcc.recovery;

import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.program.Plan;
import io.dgcc.storage.table.Catalog;
import java.util.List;

/** What recovery needs from the part of the system that understands SQL. */
public interface Language {
  /** The plan of a logged command, for any engine. */
  Plan plan(Origin origin);

  /**
   * The statements that make this catalogue from an empty one, in order. They all run before any
   * row is loaded, and counters are then put where they stood. This runs beside the engine.
   */
  List<Origin.Definition> script(Catalog catalog);

  /**
   * A catalogue of older semantics under the current ones, with the same tables and counters. Its
   * views, routines and defaults keep their meaning, but for results that have been corrected.
   */
  Catalog upgrade(Catalog old);
}
