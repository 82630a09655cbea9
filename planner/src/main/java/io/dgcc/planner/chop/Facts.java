package io.dgcc.planner.chop;

import io.dgcc.engine.key.Access;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * What a statement, with all that is inside it, may do. It is filled in as the statement is
 * planned.
 */
public final class Facts {
  /** The places of the variables that it may read, and those that it may set. */
  public final BitSet reads = new BitSet();

  public final BitSet writes = new BitSet();

  /** The labels outside it that it may jump to. */
  public final BitSet jumps = new BitSet();

  public final List<Access> accesses = new ArrayList<>();
  public boolean signals;

  /** Whether it has a FOR UPDATE, and whether with SKIP LOCKED. */
  public boolean holds;

  public boolean skipsLocked;

  int firstLine = Integer.MAX_VALUE;
  int lastLine;

  public Facts at(int line) {
    firstLine = Math.min(firstLine, line);
    lastLine = Math.max(lastLine, line);
    return this;
  }

  public Facts add(Facts other) {
    reads.or(other.reads);
    writes.or(other.writes);
    jumps.or(other.jumps);
    accesses.addAll(other.accesses);
    signals |= other.signals;
    holds |= other.holds;
    skipsLocked |= other.skipsLocked;
    firstLine = Math.min(firstLine, other.firstLine);
    lastLine = Math.max(lastLine, other.lastLine);
    return this;
  }
}
