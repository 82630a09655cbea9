package io.dgcc.recovery.record;

import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.journal.Origin;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.Sequence;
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
