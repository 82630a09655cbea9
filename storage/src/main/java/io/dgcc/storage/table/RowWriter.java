package io.dgcc.storage.table;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.index.HashIndex;
import io.dgcc.storage.index.Slots;
import io.dgcc.storage.row.Padded;
import io.dgcc.storage.row.RowSnapshot;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.value.KeyBuffer;
import io.dgcc.storage.version.Heads;
import io.dgcc.storage.version.Pen;
import io.dgcc.storage.version.Versions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way to the rows. It changes them in place and keeps undo records until {@link
 * #commit}. A {@link Pen} keeps older versions for snapshots, and a {@link RowView} keeps the
 * writer apart from transactions; with neither, it has the tables to itself.
 *
 * <p>The engine has no subclass, so its calls here are direct. The benchmarks' baseline protocols
 * extend it, and rely on every access to a row passing through a method that is not final.
 */
public class RowWriter extends Padded {
  /** Hears of a row that has been changed in a set of columns. */
  public interface Changed {
    void accept(Table table, int slot, long columns);
  }

  /** Gives values in place of the tables. */
  public interface Source {
    @Nullable Object read(int slot, int column);
  }

  private final int worker;
  private @Nullable Source source;
  private final KeyBuffer scratch = new KeyBuffer();
  private final UndoLog log = new UndoLog();
  private final Digester digester = new Digester();
  private AccessGuard guard = AccessGuard.NONE;
  private @Nullable Pen pen;
  private @Nullable RowView view;

  /** The view, unless it reads in place. */
  private @Nullable RowView versions;

  private @Nullable HotSums sums;

  public RowWriter(int worker) {
    this.worker = worker;
  }

  /** A writer that can only {@link #read}, and does so from a source. */
  public static RowWriter reading(Source source) {
    RowWriter reader = new RowWriter(0);
    reader.source = source;
    return reader;
  }

  public final void guard(AccessGuard next) {
    guard = next;
  }

  public final void writeWith(@Nullable Pen next) {
    pen = next;
  }

  @SuppressWarnings("ReferenceEquality") // Storing the same reference would cost a barrier.
  public final void viewThrough(@Nullable RowView next) {
    if (view != next) {
      view = next;
      versions = next == null || next.readsInPlace() ? null : next;
    }
  }

  /** Has {@link #add} use these sums, or none. */
  public final void sumIn(@Nullable HotSums next) {
    sums = next;
  }

  /**
   * Starts adding each change to the {@link #digest} as a version defines it, or with null stops.
   */
  public final void digest(@Nullable Semantics version) {
    digester.follow(version);
  }

  /** Whether the running call is one that a replay may run again. */
  public final boolean isDigesting() {
    return digester.isOn();
  }

  /** The sum of a hash of every change made so far, undone or not. It ignores memory layout. */
  public final long digest() {
    return digester.sum();
  }

  public final @Nullable Object read(Table table, int slot, int column) {
    return source == null
        ? table.rows().decode(cell(table, slot, column), column)
        : source.read(slot, column);
  }

  public long cell(Table table, int slot, int column) {
    assert guard.allows(table, slot, AccessGuard.columnSet(column), false) : stray(table, column);
    return versions == null ? table.rows().cell(slot, column) : versions.cell(table, slot, column);
  }

  /** {@link Index#find}, for a reader of these columns. */
  public int find(Table table, Index index, @Nullable Object[] values, int offset, long columns) {
    int slot =
        view == null
            ? index.find(values, offset)
            : view.find(table, index, values, offset, columns, false);
    assert slot < 0 || mayFind(table, slot) : stray(table, -1);
    return slot;
  }

  /** {@link #find}, for a statement that is sure to change the row. */
  public final int findToChange(
      Table table, Index index, @Nullable Object[] values, int offset, long columns) {
    return versions == null
        ? find(table, index, values, offset, columns)
        : versions.find(table, index, values, offset, columns, true);
  }

  /**
   * A shortcut for {@link #find}: a row whose primary key probably has this hash, or -1 if there is
   * no shortcut. The caller must check that the row {@link RowStore#holds} the key.
   */
  public int guess(Table table, long hash) {
    HashIndex points = table.primary().points();
    int slot = versions != null || points == null ? -1 : points.candidate(hash);
    return view != null && slot >= 0 && Heads.isHeld(Heads.of(table.rows(), slot)) ? -1 : slot;
  }

  /** Starts a search. Each row that it gives must be {@link #found}. */
  public Slots scan(Search search) {
    return view == null ? search.cursor() : view.scan(search);
  }

  /** Announces that a row which a search or a guess gave will be read. */
  public final void found(Table table, int slot) {
    assert mayFind(table, slot) : stray(table, -1);
  }

  private boolean mayFind(Table table, int slot) {
    return guard.allows(table, slot, AccessGuard.EXISTENCE, false);
  }

  /** The number of rows in a table. */
  public long count(Table table) {
    return view == null ? table.rowCount() : view.count(table);
  }

  /**
   * Has the searches from now on see the newest rows, as those of a constraint must, or no longer.
   */
  public final void forConstraint(boolean on) {
    if (versions != null) {
      versions.forConstraint(on);
    }
  }

  /** Makes a row that a search gave safe to change. Returns false if it must be passed over. */
  public final boolean take(Table table, int slot, RowView.Purpose purpose) {
    return view == null || view.take(table, slot, purpose);
  }

  /** Claims all of a table, as DDL does. */
  public final void hold(Table table) {
    if (view != null) {
      view.altering(table);
    }
  }

  private void changing(Table table, int slot, long columns) {
    if (view != null) {
      view.changing(table, slot, columns);
    }
    if (pen != null) {
      pen.preserve(table.rows(), slot);
    }
  }

  /** Stores a row from {@code values[offset]} on. It is in no index until it is {@link #link}ed. */
  public final int insert(Table table, @Nullable Object[] values, int offset) {
    int slot = beginRow(table);
    for (int column = 0; column < table.rows().width(); column++) {
      fill(table, slot, column, values[offset + column]);
    }
    endRow(table, slot);
    return slot;
  }

  /** Starts an {@link #insert}. Each column must be filled before {@link #endRow}. */
  public final int beginRow(Table table) {
    if (view != null) {
      view.beforeAdding(table);
    }
    log.reserve(table);
    digester.beginRow(table);
    int slot = table.rows().allocate(worker);
    // Undone, the row loses its first key cell, as a deleted one does.
    log.record(UndoLog.ALLOCATED, slot, table.primary().column(0), 0);
    if (pen != null) {
      pen.begin(table.rows(), slot);
    } else if (view != null) {
      view.adding(table, slot);
    }
    return slot;
  }

  public final void fill(Table table, int slot, int column, @Nullable Object value) {
    table.rows().setCell(slot, column, table.rows().encode(value, column, worker));
    digester.fill(column, value);
  }

  /** {@link #fill} with a cell of {@link RowStore#cellOf}. */
  public final void fillNumber(Table table, int slot, int column, long cell) {
    table.rows().setCell(slot, column, cell);
    digester.fillNumber(table, column, cell);
  }

  public final void endRow(Table table, int slot) {
    assert guard.allows(table, slot, AccessGuard.WHOLE_ROW, true) : stray(table, -1);
    digester.endRow(table, slot);
  }

  /** Adds a row to a table that DDL is filling, as {@link Table#load} does, and to the digest. */
  public final void load(Table table, @Nullable Object[] values, boolean digested) {
    int slot = table.load(values, 0, scratch);
    if (digested) {
      digester.load(table, slot, values);
    }
  }

  /** Sets a column that is not in the primary key, while the row is out of its other indexes. */
  public final void write(Table table, int slot, int column, @Nullable Object value) {
    beginWrite(table, slot, column);
    long cell = table.rows().encode(value, column, worker);
    digester.write(table, slot, column, cell, value);
    replace(table, slot, column, cell);
  }

  /** {@link #write} with a cell of {@link RowStore#cellOf}. */
  public final void writeNumber(Table table, int slot, int column, long cell) {
    beginWrite(table, slot, column);
    digester.writeNumber(table, slot, column, cell);
    replace(table, slot, column, cell);
  }

  /** The sum that takes additions to some columns of a row, or -1 if they are written in place. */
  public final int sumOf(Table table, int slot, long columns) {
    return sums == null ? -1 : sums.of(table, slot, columns);
  }

  /**
   * Adds an integer, or a decimal's digits at its column's scale, by way of the row's {@link #sumOf
   * sum}. Returns false if that cannot be done, as to NULL.
   */
  public final boolean add(int sum, Table table, int slot, int column, long amount) {
    assert guard.allows(table, slot, AccessGuard.columnSet(column), true) : stray(table, column);
    log.reserve(table);
    if (!RowStore.isInline(table.rows().cell(slot, column))
        || !requireNonNull(sums).add(sum, table, slot, column, amount, log.size())) {
      return false;
    }
    log.recordNothing();
    digester.add(table, slot, column, amount);
    return true;
  }

  /** Does all that may refuse a write, so that no space is taken for one that does not happen. */
  protected void beginWrite(Table table, int slot, int column) {
    assert guard.allows(table, slot, AccessGuard.columnSet(column), true) : stray(table, column);
    changing(table, slot, AccessGuard.columnSet(column));
    log.reserve(table);
  }

  protected void replace(Table table, int slot, int column, long cell) {
    log.record(UndoLog.WROTE, slot, column, table.rows().swapCell(slot, column, cell));
  }

  public final void delete(Table table, int slot) {
    assert guard.allows(table, slot, AccessGuard.WHOLE_ROW, true) : stray(table, -1);
    changing(table, slot, AccessGuard.WHOLE_ROW);
    for (int index = 0; index < table.indexes().size(); index++) {
      unlink(table, index, slot);
    }
    digester.delete(table, slot);
    log.reserve(table);
    int marker = table.primary().column(0);
    log.record(UndoLog.DELETED, slot, marker, table.rows().swapCell(slot, marker, 0));
  }

  /** Puts a row in the table's index of that number, or fails with a duplicate key. */
  public void link(Table table, int index, int slot) {
    assert mayReadKey(table, index, slot) : stray(table, -1);
    log.reserve(table);
    Index entered = table.indexes().get(index);
    if (view == null || !entered.isUnique()) {
      table.link(entered, slot, scratch);
    } else if (!linkBesideOthers(view, table, entered, slot)) {
      view.duplicating(table, entered, slot);
      throw table.duplicate(entered, slot);
    }
    log.record(UndoLog.LINKED, slot, index, 0);
  }

  private boolean linkBesideOthers(RowView others, Table table, Index index, int slot) {
    index.keyLatch.acquire();
    try {
      others.taking(table, index, slot);
      return index.link(slot, scratch);
    } finally {
      index.keyLatch.release();
    }
  }

  public void unlink(Table table, int index, int slot) {
    assert mayReadKey(table, index, slot) : stray(table, -1);
    Index left = table.indexes().get(index);
    changing(table, slot, left.columnSet());
    log.reserve(table);
    left.readKey(slot, scratch);
    boolean latches = versions != null && left.isUnique();
    if (latches) {
      left.keyLatch.acquire();
    }
    try {
      if (pen == null ? view != null : !pen.isNew(table.rows(), slot)) {
        log.bury(left, slot, scratch);
      }
      left.remove(scratch);
    } finally {
      if (latches) {
        left.keyLatch.release();
      }
    }
    log.record(UndoLog.UNLINKED, slot, index, 0);
  }

  private boolean mayReadKey(Table table, int index, int slot) {
    return index == 0
        || Arrays.stream(table.indexes().get(index).columns())
            .allMatch(column -> guard.allows(table, slot, AccessGuard.columnSet(column), false));
  }

  /** Throws if an undo has failed, so that the rows may be half changed. */
  public final void checkWhole() {
    log.checkWhole();
  }

  /** A place in the undo log to roll back to. */
  public final int mark() {
    return log.size();
  }

  /**
   * Undoes the records from mark {@code from} to mark {@code to}, last first, unless they are
   * undone.
   */
  public final void undo(int from, int to) {
    log.undo(from, to, scratch);
    if (sums != null) {
      sums.undo(from);
    }
  }

  final void recall(int from, int to, UndoLog.Listener listener) {
    log.recall(from, to, listener);
  }

  /** Undoes this writer's changes in the snapshots alone. */
  final void leaveOutOf(Map<RowStore, RowSnapshot> snapshots) {
    log.leaveOutOf(snapshots);
  }

  /** The net effect of the records from this mark on, which nothing else may have overwritten. */
  public final List<RowChange> changes(int from) {
    return log.changes(from);
  }

  /** Tells of the rows that the records from this mark on have changed, some more than once. */
  public final void forEachChange(int from, Changed listener) {
    log.forEachChange(from, listener);
  }

  /** Shows the view the changes from this mark on, while their rows are in this core's cache. */
  public final void review(int from) {
    if (view != null) {
      view.changed(this, from);
    }
  }

  /** How many rows the records add to a table, or take from it. */
  public final long addedRows(Table table) {
    return log.addedRows(table);
  }

  /** Whether any record has buried an index entry. */
  public final boolean hasBuried() {
    return log.hasBuried();
  }

  /**
   * Forgets the undo records. What they kept alive joins the open commit of the pen; with no pen it
   * is freed, and no piece may be running.
   */
  public final void commit() {
    log.commit(worker, pen == null ? null : pen.versions(), pen);
  }

  /** The same for a transaction, whose rows are being let go in the open commit of this store. */
  public final void commitTo(Versions store) {
    log.commit(worker, store, null);
  }

  /**
   * Lets go of the tables that were written before the last commit, which may have been dropped.
   */
  public final void forgetTables() {
    log.forgetTables();
  }

  private static String stray(Table table, int column) {
    return "A piece strayed from its conflict keys: " + table.spec().name() + ", column " + column;
  }
}
