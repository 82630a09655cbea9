package io.dgcc.engine.query.access;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.Search;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of an index: equal first parts, then a range of the next. An expression gives a value
 * as the index holds it, or null if no row can match.
 *
 * @param nullParts a bit for each part of the prefix that looks for NULL
 * @param skipsNull whether the next part must not be NULL even without a bound
 * @param rowBounds what narrows the stretch by several parts at once
 */
public record KeyRange(
    ImmutableList<Expr> prefix,
    long nullParts,
    @Nullable End low,
    @Nullable End high,
    boolean skipsNull,
    RowBounds rowBounds) {
  /** One end of the range. */
  public record End(Expr value, Reach reach) {}

  /** How far a range goes at one end. */
  public enum Reach {
    SHORT_OF_VALUE,
    VALUE,
    /** At the high end, every text that starts with the value. */
    EXTENSIONS
  }

  /** Whether the part after the prefix is restricted. */
  public boolean bounded() {
    return low != null || high != null || skipsNull;
  }

  /** The search, or null if no row can match. */
  @Nullable Search open(
      Frame frame, TableRead read, boolean backwards, @Nullable HeldCondition condition) {
    @Nullable Object[] key = new Object[prefix.size()];
    for (int part = 0; part < key.length; part++) {
      key[part] = prefix.get(part).eval(frame);
      if (key[part] == null && (nullParts >>> part & 1) == 0) {
        return null;
      }
    }
    Index.Bound from = bound(low, low == null ? null : low.value().eval(frame), openLow());
    Index.Bound to = bound(high, high == null ? null : high.value().eval(frame), Index.Bound.NONE);
    if (from == null || to == null) {
      return null;
    }
    Cursor cursor = read.index().range(key, 0, key.length, from, to, backwards);
    if (!rowBounds.isEmpty()) {
      rowBounds.narrow(frame, read.index(), cursor);
    }
    return new Search(
        read.table(),
        read.index(),
        key,
        0,
        key.length,
        bounded() || !rowBounds.isEmpty(),
        cursor,
        read.columns(),
        condition == null ? null : () -> condition.bind(frame));
  }

  /** The range of each row of a batch. */
  final class OfBatch {
    private final Vector[] parts = new Vector[prefix.size()];
    private final @Nullable Object[] key = new Object[parts.length];
    private final @Nullable Vector lows;
    private final @Nullable Vector highs;

    private final RowBatch batch;
    private final Frame frame;

    OfBatch(RowBatch batch, Frame frame) {
      this.batch = batch;
      this.frame = frame;
      for (int part = 0; part < parts.length; part++) {
        parts[part] = prefix.get(part).evalAll(batch, frame);
      }
      lows = low == null ? null : low.value().evalAll(batch, frame);
      highs = high == null ? null : high.value().evalAll(batch, frame);
    }

    /** Aims a cursor at a row's range, or returns false if no row can match. */
    boolean aim(int row, Index index, Cursor cursor) {
      for (int part = 0; part < key.length; part++) {
        key[part] = parts[part].get(row);
        if (key[part] == null && (nullParts >>> part & 1) == 0) {
          return false;
        }
      }
      Index.Bound from = bound(low, lows == null ? null : lows.get(row), openLow());
      Index.Bound to = bound(high, highs == null ? null : highs.get(row), Index.Bound.NONE);
      if (from == null || to == null) {
        return false;
      }
      index.aim(cursor, key, 0, key.length, from, to);
      if (!rowBounds.isEmpty()) {
        batch.load(row, frame);
        rowBounds.narrow(frame, index, cursor);
      }
      return true;
    }
  }

  private Index.Bound openLow() {
    return bounded() ? Index.Bound.ABOVE_NULL : Index.Bound.NONE;
  }

  private static Index.@Nullable Bound bound(
      @Nullable End end, @Nullable Object value, Index.Bound open) {
    if (end == null) {
      return open;
    } else if (value == null) {
      return null;
    } else if (end.reach() != Reach.EXTENSIONS) {
      return new Index.Bound(true, value, end.reach() == Reach.VALUE);
    }
    String text = CharMatcher.is(Character.MAX_VALUE).trimTrailingFrom((String) value);
    int last = text.length() - 1;
    return last < 0
        ? open
        : new Index.Bound(true, text.substring(0, last) + (char) (text.charAt(last) + 1), false);
  }
}
