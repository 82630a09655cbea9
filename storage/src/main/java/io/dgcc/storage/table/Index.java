package io.dgcc.storage.table;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.index.BTree;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.index.Graveyard;
import io.dgcc.storage.index.HashIndex;
import io.dgcc.storage.index.HashedTree;
import io.dgcc.storage.index.Latch;
import io.dgcc.storage.row.Row;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.schema.ConflictIds;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.value.KeyBuffer;
import io.dgcc.storage.value.ValueHash;
import io.dgcc.storage.version.Image;
import java.util.Arrays;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * An index of one table's rows. Every index has a B+-tree; a unique one has a hash table too.
 *
 * <p>A tree key is the index's columns, followed by the primary key unless those columns already
 * tell the row apart. So equal keys are scanned in primary-key order, whatever their slots.
 */
public final class Index {
  private final long conflictId = ConflictIds.next();
  private final int[] columns;
  private final boolean[] descending;
  private final boolean unique;
  private final IndexSpec.Nulls nulls;
  private final int[] primaryColumns;
  private final RowStore rows;
  private final DataType[] types;
  private final ImmutableList<Comparator<Object>> orders;
  private final HashIndex.Matcher matcher = this::matches;
  private final BTree tree;
  private final Graveyard graveyard = new Graveyard();
  private final long columnSet;

  /** Keeps apart the transactions that take or leave keys of a unique index. */
  final Latch keyLatch = new Latch();

  /** A bit for each number of leading parts by which a transaction has ever claimed keys. */
  private final AtomicLong claimedDepths = new AtomicLong();

  /** The same tree, if the index is unique. */
  private final @Nullable HashedTree hashed;

  /** Makes an empty index; {@code primary} is null if this is the primary key itself. */
  Index(
      RowStore rows,
      int[] columns,
      boolean[] descending,
      boolean unique,
      IndexSpec.Nulls nulls,
      @Nullable Index primary) {
    this.rows = rows;
    this.columns = columns;
    this.descending = descending;
    this.unique = unique;
    this.nulls = nulls;
    this.primaryColumns = primary == null ? new int[0] : primary.columns;
    this.types = Arrays.stream(columns).mapToObj(rows::type).toArray(DataType[]::new);
    this.orders = Arrays.stream(types).map(Ordering::of).collect(ImmutableList.toImmutableList());
    this.columnSet =
        Arrays.stream(columns).mapToLong(AccessGuard::columnSet).reduce(0, (a, b) -> a | b);
    this.hashed =
        unique
            ? new HashedTree(rows.budget(), slot -> hash(slot, columns.length), this::isDistinct)
            : null;
    this.tree = hashed == null ? new BTree(rows.budget()) : hashed;
  }

  public long conflictId() {
    return conflictId;
  }

  public RowStore rows() {
    return rows;
  }

  public Graveyard graveyard() {
    return graveyard;
  }

  /** The index's own columns, as a set of {@link AccessGuard}. */
  public long columnSet() {
    return columnSet;
  }

  public long claimedDepths() {
    return claimedDepths.get();
  }

  public void claimDepth(int parts) {
    if ((claimedDepths.get() & 1L << parts) == 0) {
      claimedDepths.accumulateAndGet(1L << parts, (a, b) -> a | b);
    }
  }

  /** Whether an image is that of a row, and not of one that has been deleted. */
  public boolean exists(Image row) {
    return row.cell(marker()) != 0;
  }

  /** The column whose cell is zero in a row that does not exist. */
  int marker() {
    return isPrimary() ? columns[0] : primaryColumns[0];
  }

  public int width() {
    return columns.length;
  }

  /** The table column that is part {@code part} of the key. */
  public int column(int part) {
    return columns[part];
  }

  public int[] columns() {
    return columns.clone();
  }

  public DataType type(int part) {
    return types[part];
  }

  public boolean isDescending(int part) {
    return descending[part];
  }

  public boolean isUnique() {
    return unique;
  }

  public IndexSpec.Nulls nulls() {
    return nulls;
  }

  /** Whether at most one row may have this whole key, which may hold NULLs. */
  public boolean constrains(@Nullable Object[] key) {
    return constrains(nullCount(key, 0));
  }

  private boolean constrains(int nullCount) {
    return unique && (nullCount == 0 || nulls.constrains(nullCount, columns.length));
  }

  private int nullCount(@Nullable Object[] values, int offset) {
    int count = 0;
    for (int part = 0; part < columns.length; part++) {
      count += values[offset + part] == null ? 1 : 0;
    }
    return count;
  }

  public boolean isPrimary() {
    return primaryColumns.length == 0;
  }

  /**
   * The slot of the row with this whole key in a unique index, or -1. The key starts at {@code
   * values[offset]}, and has only such nulls as the index {@link #constrains}.
   */
  public int find(@Nullable Object[] values, int offset) {
    if (nulls != IndexSpec.Nulls.DISTINCT && nullCount(values, offset) > 0) {
      // Only the tree has such a key.
      KeyBuffer key = new KeyBuffer();
      writeKey(values, offset, columns.length, key);
      return tree.get(key);
    }
    HashIndex points = points();
    if (points != null) {
      return points.find(hash(values, offset, columns.length), matcher, values, offset);
    }
    KeyBuffer key = new KeyBuffer();
    writeKey(values, offset, columns.length, key);
    return hashed == null ? tree.get(key) : hashed.search(key);
  }

  /** Whether a row's key has no NULL, and so can be looked up. */
  private boolean isDistinct(int slot) {
    for (int column : columns) {
      if (rows.cell(slot, column) == 0) {
        return false;
      }
    }
    return true;
  }

  private boolean matches(int slot, @Nullable Object[] values, int offset) {
    for (int part = 0; part < columns.length; part++) {
      if (!isPart(part, rows.cell(slot, columns[part]), values[offset + part])) {
        return false;
      }
    }
    return true;
  }

  /** Whether a cell holds the wanted value of a part of the key. */
  boolean isPart(int part, long cell, @Nullable Object wanted) {
    if (wanted instanceof Long number && RowStore.isInline(cell)) {
      return cell == RowStore.cellOf(number);
    }
    Object found = rows.decode(cell, columns[part]);
    return found != null && orders.get(part).compare(found, wanted) == 0;
  }

  /**
   * One end of a range of a column's values. NULL is the lowest value.
   *
   * @param present false for no bound at all
   */
  public record Bound(boolean present, @Nullable Object value, boolean inclusive) {
    public static final Bound NONE = new Bound(false, null, true);
    public static final Bound ABOVE_NULL = new Bound(true, null, false);
  }

  public Cursor all() {
    return range(new Object[0], 0, 0, Bound.NONE, Bound.NONE, false);
  }

  /** The rows whose first {@code count} parts equal the values, with the next part in a range. */
  public Cursor range(
      @Nullable Object[] values, int offset, int count, Bound low, Bound high, boolean backwards) {
    Cursor cursor = new Cursor(tree, new KeyBuffer(), new KeyBuffer(), backwards);
    aim(cursor, values, offset, count, low, high);
    return cursor;
  }

  /** Gives a cursor the keys of such a {@link #range}. */
  public void aim(
      Cursor cursor, @Nullable Object[] values, int offset, int count, Bound low, Bound high) {
    KeyBuffer from = cursor.low();
    KeyBuffer to = cursor.high();
    writeKey(values, offset, count, from);
    to.set(from.bytes(), 0, from.length());
    boolean flipped = count < columns.length && descending[count];
    Bound first = flipped ? high : low;
    Bound last = flipped ? low : high;
    if (first.present()) {
      from.append(first.value(), types[count], flipped);
    }
    if (!first.inclusive()) {
      from.beyond();
    }
    if (last.present()) {
      to.append(last.value(), types[count], flipped);
    }
    if (last.inclusive()) {
      to.beyond();
    }
  }

  /** The hash of the first {@code count} parts of a row's key, as a conflict key has it. */
  public long hash(int slot, int count) {
    long hash = 0;
    for (int part = 0; part < count; part++) {
      long cell = rows.cell(slot, columns[part]);
      hash =
          ValueHash.extend(
              hash,
              isInteger(cell, types[part])
                  ? RowStore.numberOf(cell)
                  : ValueHash.of(rows.decode(cell, columns[part]), types[part].kind()));
    }
    return hash;
  }

  /** The same hash, of values that start at {@code values[offset]}. */
  public long hash(@Nullable Object[] values, int offset, int count) {
    long hash = 0;
    for (int part = 0; part < count; part++) {
      hash = ValueHash.extend(hash, ValueHash.of(values[offset + part], types[part].kind()));
    }
    return hash;
  }

  /** The same hash, of one version of a row. */
  public long hash(Row row, int count) {
    return hash(keyOf(row), 0, count);
  }

  /** The values of the index's own columns. */
  public @Nullable Object[] keyOf(Row row) {
    @Nullable Object[] key = new Object[columns.length];
    Arrays.setAll(key, part -> row.get(columns[part]));
    return key;
  }

  private static boolean isInteger(long cell, DataType type) {
    return RowStore.isInline(cell) && type.kind().isInteger();
  }

  void writeKey(@Nullable Object[] values, int offset, int count, KeyBuffer key) {
    key.clear();
    for (int part = 0; part < count; part++) {
      key.append(values[offset + part], types[part], descending[part]);
    }
  }

  /** Adds a row, or returns false if another has its unique key. */
  boolean link(int slot, KeyBuffer scratch) {
    readKey(slot, scratch);
    if (scratch.length() > Limits.INDEX_KEY_BYTES) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "An index key of "
              + scratch.length()
              + " bytes is over the limit of "
              + Limits.INDEX_KEY_BYTES);
    }
    return tree.add(scratch, slot);
  }

  void unlink(int slot, KeyBuffer scratch) {
    readKey(slot, scratch);
    tree.remove(scratch);
  }

  /** Removes the entry whose key {@link #readKey} has given. */
  void remove(KeyBuffer key) {
    tree.remove(key);
  }

  /** Puts the row's tree key in {@code key}. */
  void readKey(int slot, KeyBuffer key) {
    key.clear();
    int nullCount = 0;
    for (int part = 0; part < columns.length; part++) {
      nullCount += append(slot, columns[part], descending[part], key) ? 0 : 1;
    }
    if (!constrains(nullCount)) {
      for (int column : primaryColumns) {
        append(slot, column, false, key);
      }
    }
  }

  /** The same for one version of a row. */
  public void readKey(Row row, KeyBuffer key) {
    key.clear();
    int nullCount = 0;
    for (int part = 0; part < columns.length; part++) {
      Object value = row.get(columns[part]);
      key.append(value, types[part], descending[part]);
      nullCount += value == null ? 1 : 0;
    }
    boolean distinct = constrains(nullCount);
    for (int part = 0; !distinct && part < primaryColumns.length; part++) {
      key.append(row.get(primaryColumns[part]), rows.type(primaryColumns[part]), false);
    }
  }

  /** Returns false if the value is NULL. */
  private boolean append(int slot, int column, boolean inverted, KeyBuffer key) {
    long cell = rows.cell(slot, column);
    if (isInteger(cell, rows.type(column)) && !inverted) {
      key.putInteger(RowStore.numberOf(cell));
      return true;
    }
    Object value = rows.decode(cell, column);
    key.append(value, rows.type(column), inverted);
    return value != null;
  }

  /** Whether a search for the key that the row has now leads to the row. */
  boolean leadsTo(int slot) {
    KeyBuffer key = new KeyBuffer();
    KeyBuffer end = new KeyBuffer();
    readKey(slot, key);
    end.set(key.bytes(), 0, key.length());
    end.justAfter();
    return new Cursor(tree, key, end, false).next() == slot;
  }

  boolean hasShape(int[] otherColumns, boolean[] otherDescending, IndexSpec other) {
    return Arrays.equals(columns, otherColumns)
        && Arrays.equals(descending, otherDescending)
        && unique == other.unique()
        && nulls == other.nulls();
  }

  /** The hash table, if the index has one yet. */
  @Nullable HashIndex points() {
    return hashed == null ? null : hashed.points();
  }

  /** {@link #points}, after a step toward having it. */
  @Nullable HashIndex pointsSoon() {
    if (hashed != null) {
      hashed.hashSome();
    }
    return points();
  }

  int size() {
    return tree.size();
  }

  long sizeBytes() {
    return tree.sizeBytes();
  }
}
