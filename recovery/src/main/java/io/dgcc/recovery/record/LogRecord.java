package io.dgcc.recovery.record;

import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.journal.Origin;
import io.dgcc.storage.schema.Sequence;
import java.util.List;
import java.util.Map;

/**
 * One commit, with everything named.
 *
 * @param digest the digest of the effects that its commands had when they first ran
 */
public record LogRecord(
    List<Entry> entries, Map<CounterName, Sequence.Position> counters, long digest) {
  /**
   * The version of what commands do and of how their effects are digested. A release that changes
   * either raises it, and keeps the old behaviour for records of the old version.
   */
  static final int SEMANTICS = 1;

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
