package io.dgcc.engine.commit;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Ticket;
import io.dgcc.engine.call.Way;
import io.dgcc.engine.journal.Commit;
import io.dgcc.engine.journal.Entry;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.Catalog;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * A commit that the journal has.
 *
 * @param stamp what becomes visible once it is durable
 * @param done is counted down after its answers
 */
record PendingCommit(
    Committer committer,
    long stamp,
    List<Call> calls,
    long digest,
    Map<Sequence, Sequence.Position> counters,
    Catalog catalog,
    @Nullable CountDownLatch done)
    implements Commit {
  @Override
  public List<Entry> entries() {
    List<Entry> entries = new ArrayList<>(calls.size());
    for (Call call : calls) {
      Entry entry = call.entry();
      if (entry != null) {
        entries.add(entry);
      }
    }
    return entries;
  }

  @Override
  public boolean isEmpty() {
    for (int i = 0; i < calls.size(); i++) {
      if (calls.get(i).isLogged()) {
        return false;
      }
    }
    return counters.isEmpty();
  }

  @Override
  public boolean isAttended() {
    return done == null && calls.size() == 1 && Thread.currentThread().equals(calls.get(0).owner());
  }

  @Override
  public void release() {
    committer.release(stamp, calls, done);
  }

  @Override
  public void fail(DbException failure) {
    for (int i = 0; i < calls.size(); i++) {
      calls.get(i).fail(failure);
    }
    committer.answer(calls, done);
  }

  @Override
  public void endTickets() {
    for (Call call : calls) {
      Ticket ticket = call.ticket();
      if (ticket != null) {
        ticket.ended(call, call.isLogged() || hasDrawn(call));
      }
    }
  }

  /** What a transaction draws goes the way of the transaction. */
  private boolean hasDrawn(Call call) {
    return !counters.isEmpty()
        && call.failure() == null
        && call.way() != Way.IN_TRANSACTION
        && call.program().traits().counts();
  }
}
