package io.dgcc.recovery.record;

import io.dgcc.engine.journal.Commit;
import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.journal.Origin;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.Sequence;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One commit, with everything named.
 *
 * @param digest the digest of the effects that its commands had when they first ran
 */
public record LogRecord(
    List<Entry> entries,
    Map<CounterName, Sequence.Position> counters,
    long digest,
    Semantics semantics) {
  /** A record that this release makes. */
  public LogRecord(List<Entry> entries, Map<CounterName, Sequence.Position> counters, long digest) {
    this(entries, counters, digest, Semantics.CURRENT);
  }

  /** The record of a commit that is not empty. */
  public static LogRecord of(Commit commit) {
    Map<CounterName, Sequence.Position> named =
        commit.counters().isEmpty() ? Map.of() : new HashMap<>();
    commit
        .counters()
        .forEach(
            (counter, position) -> {
              // A counter has no name once the statement that moved it has replaced it, or has
              // failed.
              CounterName name = CounterName.of(counter, commit.catalog());
              if (name != null) {
                named.put(name, position);
              }
            });
    return new LogRecord(commit.entries(), named, commit.digest());
  }

  /** Whether this is a DDL statement, which is always alone in its record. */
  public boolean isDefinition() {
    return !entries.isEmpty()
        && entries.get(0) instanceof Entry.Command command
        && command.origin() instanceof Origin.Definition;
  }

  /** Whether replaying it runs SQL. */
  public boolean hasCommands() {
    for (Entry entry : entries) {
      if (entry instanceof Entry.Command) {
        return true;
      }
    }
    return false;
  }
}
