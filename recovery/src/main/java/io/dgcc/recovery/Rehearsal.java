package io.dgcc.recovery;

import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.engine.schedule.EngineSettings;
import io.dgcc.recovery.checkpoint.Image;
import io.dgcc.recovery.record.CounterName;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.table.Catalog;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tries a schema's script on an empty engine before a checkpoint relies on it. The log that made
 * the schema is deleted afterwards, so a script that does not run would lose the database.
 */
final class Rehearsal {
  private final EngineSettings settings;
  private final Language language;
  private List<Origin.Definition> proven = List.of();

  Rehearsal(EngineSettings settings, Language language) {
    this.settings = settings;
    this.language = language;
  }

  /** The statements that recreate the catalogue. */
  List<Origin.Definition> scriptOf(Catalog catalog) {
    List<Origin.Definition> script = language.script(catalog);
    if (!script.equals(proven)) {
      Set<Object> missing = Sets.difference(partsOf(catalog), partsOf(run(script)));
      if (!missing.isEmpty()) {
        throw failure("it leaves out " + missing.iterator().next(), null);
      }
      proven = script;
    }
    return script;
  }

  private Catalog run(List<Origin.Definition> script) {
    try (Engine scratch = new Engine(settings)) {
      for (Origin.Definition statement : script) {
        try {
          scratch.replay(Image.recordOf(statement).entries(), language::plan);
        } catch (DbException e) {
          throw failure(statement.sql() + " fails: " + e.getMessage(), e);
        }
      }
      return scratch.catalog();
    }
  }

  /**
   * What the rows, the counters and later records need to find again. The order of indexes decides
   * plans.
   */
  private static Set<Object> partsOf(Catalog catalog) {
    Set<Object> parts = new HashSet<>(CounterName.allOf(catalog).keySet());
    parts.addAll(catalog.schemas());
    parts.addAll(catalog.views().keySet());
    parts.addAll(catalog.routines().keySet());
    catalog
        .tables()
        .forEach(
            (name, table) ->
                parts.add(
                    List.of(
                        name,
                        table.indexes().stream()
                            .map(index -> Ints.asList(index.columns()))
                            .toList(),
                        table.spec().columns().stream()
                            .map(column -> column.name() + " " + column.type())
                            .toList())));
    return parts;
  }

  private static DbException failure(String reason, @Nullable DbException cause) {
    return new DbException(
        SqlState.INTERNAL_ERROR.code(),
        "No checkpoint or backup can be written until the schema can be recreated from its SQL, but "
            + reason,
        cause);
  }
}
