package io.dgcc.engine.call;

import io.dgcc.engine.expr.Profile;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Sequence;
import org.jspecify.annotations.Nullable;

/** What a call needs of the connection that made it. */
public interface Caller {
  long id();

  int priority();

  /** Whether the calls come from a log, and so have their places, clocks and seeds already. */
  boolean replays();

  /** Why the connection's calls must stop, if they must. */
  @Nullable DbException refusal();

  /** Whether the recipient of any of its calls has ever wanted no answer. */
  boolean hasCancelled();

  Profile profile();

  boolean autoCommit();

  boolean isReadOnly();

  /** Whether the data follows another engine's log, so that a call may only read a snapshot. */
  boolean isStandby();

  /** Waits until a new snapshot would be as recent as the connection needs. */
  void awaitCurrent();

  boolean isReadCommitted();

  long lockTimeoutMillis();

  /** Whether more than one of the connection's calls is unanswered. */
  boolean isPipelining();

  /** Notes that the connection is not idle. Any thread may say. */
  void touch();

  /** Whether anyone waits for the engine's turn. */
  boolean isTurnWanted();

  Sequence.LastDraw lastDraw(Sequence sequence);

  /** A place in the order of calls that none has had. */
  long newCallNumber();

  /** Has a call that waits for a key see whether it is still wanted. */
  void nudge();

  /** Hears that this many calls are about to be answered. */
  void answered(int calls);
}
