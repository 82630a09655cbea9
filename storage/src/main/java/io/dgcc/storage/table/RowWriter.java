package io.dgcc.storage.table;

import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.index.HashIndex;
import io.dgcc.storage.row.RowSnapshot;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.value.KeyBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One worker's way to the rows. It changes them in place and keeps undo records until {@link
 * #commit}, which runs between batches and is the only place where space is freed.
 *
 * <p>The engine has no subclass, so its calls here are direct. The benchmarks' baseline protocols
 * extend it, and rely on every access to a row passing through a method that is not final.
 */
public class RowWriter {
  private final int worker;
  private final KeyBuffer scratch = new KeyBuffer();
  private final UndoLog log = new UndoLog();
  private AccessGuard guard = AccessGuard.NONE;
  private @Nullable KeyClaims claims;
  private boolean digesting;
  private long digest;

  /** The digests of the values of the row that is being inserted. */
  private long[] valueDigests = {};

  public RowWriter(int worker) {
    this.worker = worker;
  }

  public final void guard(AccessGuard next) {
    guard = next;
  }

  /** Reports every key that is about to be used to {@code next}, or to nobody. */
  public final void claimWith(@Nullable KeyClaims next) {
    claims = next;
  }

  /** Starts or stops adding each change to the {@link #digest}. */
  public final void digest(boolean on) {
    digesting = on;
  }

  /** The sum of a hash of every change made so far, undone or not. It ignores memory layout. */
  public final long digest() {
    return digest;
  }

  public final @Nullable Object read(Table table, int slot, int column) {
    return table.rows().decode(cell(table, slot, column), column);
  }

  public long cell(Table table, int slot, int column) {
    assert guard.allows(table, slot, AccessGuard.columnSet(column), false) : stray(table, column);
    return table.rows().cell(slot, column);
  }

  /** {@link Index#find}, for a reader of these columns. */
  public int find(Table table, Index index, @Nullable Object[] values, int offset, long columns) {
    if (claims != null) {
      index.writeKey(values, offset, index.width(), scratch);
      claims.point(index, scratch, columns | AccessGuard.EXISTENCE, 0);
    }
    int slot = index.find(values, offset);
    if (slot >= 0) {
      found(table, index, slot, columns);
    }
    return slot;
  }

  /**
   * A shortcut for {@link #find}: a row whose primary key probably has this hash, or -1 if there is
   * no shortcut. The caller must check that the row {@link RowStore#holds} the key.
   */
  public int guess(Table table, long hash) {
    HashIndex points = table.primary().points();
    return claims != null || points == null ? -1 : points.candidate(hash);
  }

  /** Announces a scan of these columns. Each row that the cursor gives must be {@link #found}. */
  public Cursor scan(Index index, Cursor cursor, long columns) {
    if (claims != null) {
      claims.range(index, cursor.low(), cursor.high(), columns | AccessGuard.EXISTENCE);
    }
    return cursor;
  }

  /** Announces that these columns of a row, reached through this index, will be read. */
  public final void found(Table table, Index index, int slot, long columns) {
    assert guard.allows(table, slot, AccessGuard.EXISTENCE, false) : stray(table, -1);
    if (claims != null && !index.isPrimary()) {
      claim(table.primary(), slot, columns | AccessGuard.EXISTENCE, 0);
    }
  }

  /** Claims a row as {@code FOR UPDATE} does. */
  public final void hold(Table table, int slot) {
    claim(table.primary(), slot, AccessGuard.WHOLE_ROW, ~AccessGuard.EXISTENCE);
  }

  /** Claims all of a table, as DDL does. */
  public final void hold(Table table) {
    if (claims != null) {
      claims.table(table);
    }
  }

  private void claim(Index index, int slot, long reads, long writes) {
    if (claims != null) {
      index.readKey(slot, scratch);
      claims.point(index, scratch, reads, writes);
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
    log.reserve(table);
    if (digesting && valueDigests.length < table.rows().width()) {
      valueDigests = new long[table.rows().width()];
    }
    int slot = table.rows().allocate(worker);
    // Undone, the row loses its first key cell, as a deleted one does.
    log.record(UndoLog.ALLOCATED, slot, table.primary().column(0), 0);
    return slot;
  }

  public final void fill(Table table, int slot, int column, @Nullable Object value) {
    table.rows().setCell(slot, column, table.rows().encode(value, column, worker));
    if (digesting) {
      valueDigests[column] = EffectDigest.of(value);
    }
  }

  /** {@link #fill} with a cell of {@link RowStore#cellOf}. */
  public final void fillNumber(Table table, int slot, int column, long cell) {
    table.rows().setCell(slot, column, cell);
    if (digesting) {
      valueDigests[column] = EffectDigest.ofNumber(cell, table.rows().type(column));
    }
  }

  public final void endRow(Table table, int slot) {
    assert guard.allows(table, slot, AccessGuard.WHOLE_ROW, true) : stray(table, -1);
    if (digesting) {
      long row = EffectDigest.ofRow(table, slot);
      for (int column = 0; column < table.rows().width(); column++) {
        digest += EffectDigest.ofChange(row, column, valueDigests[column]);
      }
    }
  }

  /** Adds a row to a table that DDL is filling, as {@link Table#load} does, and to the digest. */
  public final void load(Table table, @Nullable Object[] values, boolean digested) {
    int slot = table.load(values, 0, scratch);
    if (digesting && digested) {
      long row = EffectDigest.ofRow(table, slot);
      for (int column = 0; column < values.length; column++) {
        digest += EffectDigest.ofChange(row, column, EffectDigest.of(values[column]));
      }
    }
  }

  /** Sets a column that is not in the primary key, while the row is out of its other indexes. */
  public final void write(Table table, int slot, int column, @Nullable Object value) {
    beginWrite(table, slot, column);
    if (digesting) {
      addToDigest(table, slot, column, EffectDigest.of(value));
    }
    replace(table, slot, column, table.rows().encode(value, column, worker));
  }

  /** {@link #write} with a cell of {@link RowStore#cellOf}. */
  public final void writeNumber(Table table, int slot, int column, long cell) {
    beginWrite(table, slot, column);
    if (digesting) {
      addToDigest(table, slot, column, EffectDigest.ofNumber(cell, table.rows().type(column)));
    }
    replace(table, slot, column, cell);
  }

  /** Does all that may refuse a write, so that no space is taken for one that does not happen. */
  protected void beginWrite(Table table, int slot, int column) {
    assert guard.allows(table, slot, AccessGuard.columnSet(column), true) : stray(table, column);
    claim(table.primary(), slot, AccessGuard.WHOLE_ROW, AccessGuard.columnSet(column));
    log.reserve(table);
  }

  protected void replace(Table table, int slot, int column, long cell) {
    log.record(UndoLog.WROTE, slot, column, table.rows().swapCell(slot, column, cell));
  }

  private void addToDigest(Table table, int slot, int column, long value) {
    digest += EffectDigest.ofChange(EffectDigest.ofRow(table, slot), column, value);
  }

  public final void delete(Table table, int slot) {
    assert guard.allows(table, slot, AccessGuard.WHOLE_ROW, true) : stray(table, -1);
    for (int index = 0; index < table.indexes().size(); index++) {
      unlink(table, index, slot);
    }
    if (digesting) {
      addToDigest(table, slot, EffectDigest.DELETED, EffectDigest.of(null));
    }
    log.reserve(table);
    int marker = table.primary().column(0);
    log.record(UndoLog.DELETED, slot, marker, table.rows().swapCell(slot, marker, 0));
  }

  /** Puts a row in the table's index of that number, or fails with a duplicate key. */
  public void link(Table table, int index, int slot) {
    assert mayReadKey(table, index, slot) : stray(table, -1);
    claim(table.indexes().get(index), slot, 0, AccessGuard.WHOLE_ROW);
    log.reserve(table);
    table.link(table.indexes().get(index), slot, scratch);
    log.record(UndoLog.LINKED, slot, index, 0);
  }

  public void unlink(Table table, int index, int slot) {
    assert mayReadKey(table, index, slot) : stray(table, -1);
    claim(table.indexes().get(index), slot, 0, AccessGuard.WHOLE_ROW);
    log.reserve(table);
    table.indexes().get(index).unlink(slot, scratch);
    log.record(UndoLog.UNLINKED, slot, index, 0);
  }

  private boolean mayReadKey(Table table, int index, int slot) {
    return index == 0
        || Arrays.stream(table.indexes().get(index).columns())
            .allMatch(column -> guard.allows(table, slot, AccessGuard.columnSet(column), false));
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
  }

  /** Undoes this writer's changes in the snapshots alone. */
  final void leaveOutOf(Map<RowStore, RowSnapshot> snapshots) {
    log.leaveOutOf(snapshots);
  }

  /** The net effect of the records from this mark on, which nothing else may have overwritten. */
  public final List<RowChange> changes(int from) {
    return log.changes(from);
  }

  /** Forgets the undo records and frees what they kept alive. No piece may be running. */
  public final void commit() {
    log.commit(worker);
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
