package io.dgcc.engine.schedule;

import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.transaction.Claimant;
import io.dgcc.engine.transaction.KeyTable;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.table.RowChange;
import io.dgcc.storage.table.RowWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A session's interactive transaction, which writes in place and holds keys. One object serves the
 * session's transactions in turn. Only the thread that has the engine's turn touches it.
 */
final class Transaction {
  private record Savepoint(String name, int mark) {}

  private final KeyTable keys;
  private final int worker;
  final Claimant claimant;
  private final List<Savepoint> savepoints = new ArrayList<>();
  private @Nullable RowWriter rows;
  private boolean open;
  private @Nullable List<RowChange> committed;
  private int undoRecords;
  private boolean logged;

  /** The clock, which stands still from the first time that a statement reads it. */
  long nowMicros = CallContext.UNREAD;

  long beganMillis;

  Transaction(KeyTable keys, int worker) {
    this.keys = keys;
    this.worker = worker;
    this.claimant = new Claimant(keys);
  }

  boolean isOpen() {
    return open;
  }

  /** Begins the transaction if it has not begun, and returns its writer. */
  RowWriter open(boolean keepChanges) {
    if (!open) {
      open = true;
      logged = keepChanges;
      beganMillis = System.currentTimeMillis();
      keys.open(claimant);
    }
    return rows();
  }

  RowWriter rows() {
    if (rows == null) {
      rows = new RowWriter(worker);
      rows.claimWith(claimant);
    }
    return rows;
  }

  void commit() {
    if (open && logged) {
      try {
        committed = rows().changes(0);
      } catch (RuntimeException | Error unlisted) {
        rollback();
        throw unlisted;
      }
    }
    end();
  }

  void rollback() {
    rows().undo(0, rows().mark());
    end();
  }

  private void end() {
    undoRecords += rows().mark();
    rows().commit();
    rows().forgetTables();

    savepoints.clear();
    nowMicros = CallContext.UNREAD;
    if (open) {
      keys.release(claimant);
      open = false;
    }
  }

  /** Hands what was just committed, if anything, to the call that the log will hold it under. */
  int settle(Call call) {
    if (committed != null) {
      call.changed(committed);
      committed = null;
    }
    int records = undoRecords;
    undoRecords = 0;
    return records;
  }

  void savepoint(String name) {
    savepoints.add(new Savepoint(name, rows().mark()));
  }

  /** Undoes what followed the savepoint. The keys stay held, since the client has seen the data. */
  void rollbackTo(String name) {
    int index = indexOf(name);
    rows().undo(savepoints.get(index).mark, rows().mark());
    savepoints.subList(index + 1, savepoints.size()).clear();
  }

  void release(String name) {
    savepoints.subList(indexOf(name), savepoints.size()).clear();
  }

  private int indexOf(String name) {
    for (int index = savepoints.size() - 1; index >= 0; index--) {
      if (savepoints.get(index).name.equals(name)) {
        return index;
      }
    }
    throw SqlState.NO_SUCH_SAVEPOINT.error("This transaction has no savepoint \"" + name + "\"");
  }
}
