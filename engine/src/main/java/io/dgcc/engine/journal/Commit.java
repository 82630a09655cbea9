package io.dgcc.engine.journal;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import java.util.Map;

/** The outcome of a batch, or of one step of a transaction. DDL is always alone in its commit. */
public interface Commit {
  /** What must be redone, in order. It may be asked for on any thread. */
  List<Entry> entries();

  /** Tells each call's ticket, if it has one, that the call has ended. */
  void endTickets();

  /** Whether there are no entries and no counters. */
  boolean isEmpty();

  /**
   * Whether only the thread that appends this waits for it. That thread will {@link Journal#attend}
   * next, so no other need be woken.
   */
  boolean isAttended();

  /** The sum of {@link RowWriter#digest} over the entries that are commands. */
  long digest();

  /** Where the counters that moved now stand, whether or not the calls that moved them failed. */
  Map<Sequence, Sequence.Position> counters();

  /** The catalogue after the commit. */
  Catalog catalog();

  /** Answers the calls. It runs no user code and does not wait. */
  void release();

  /** Answers the calls with this failure in place of their outcomes. */
  void fail(DbException failure);

  /** Fails the calls of a commit that the journal may or may not have kept before it stopped. */
  default void abandon(DbException reason) {
    fail(
        isEmpty()
            ? reason
            : new DbException(
                SqlState.OUTCOME_UNKNOWN.code(),
                "It is unknown whether the call was committed. " + reason.getMessage(),
                reason.getCause()));
  }
}
