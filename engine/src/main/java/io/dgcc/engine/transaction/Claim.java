package io.dgcc.engine.transaction;

import io.dgcc.storage.row.Row;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.Search;
import io.dgcc.storage.value.KeyBuffer;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A condition that a transaction has searched by: some columns of the rows whose key in an index
 * has a prefix, lies in a range, and passes a test. A change conflicts with it only if it is to
 * those columns, and the row meets the condition before or after.
 */
final class Claim {
  final Claimant owner;
  final Index index;
  final long columns;

  /** What the claim is filed under: its index and its prefix, which has {@code depth} parts. */
  final long name;

  final int depth;
  private final @Nullable KeyBuffer low;
  private final @Nullable KeyBuffer high;
  private final @Nullable Predicate<Row> test;

  /** Whether the claim is in the {@link Claims}, where it is linked to those of its name. */
  volatile boolean filed;

  @Nullable Claim previous;
  @Nullable Claim next;

  private Claim(
      Claimant owner,
      Index index,
      int depth,
      long hash,
      long columns,
      @Nullable KeyBuffer low,
      @Nullable KeyBuffer high,
      @Nullable Predicate<Row> test) {
    this.owner = owner;
    this.index = index;
    this.depth = depth;
    this.name = nameOf(index, depth, hash);
    this.columns = columns | AccessGuard.EXISTENCE;
    this.low = low;
    this.high = high;
    this.test = test;
  }

  /** The claim on every row whose key starts with some values. */
  static Claim ofPrefix(
      Claimant owner, Index index, @Nullable Object[] key, int offset, int depth, long columns) {
    return new Claim(
        owner, index, depth, index.hash(key, offset, depth), columns, null, null, null);
  }

  /** The claim of a search, whose range was this before it started. */
  static Claim of(Claimant owner, Search search, KeyBuffer low, KeyBuffer high) {
    Index index = search.index();
    Supplier<@Nullable Predicate<Row>> condition = search.condition();

    boolean bounded = search.bounded();
    return new Claim(
        owner,
        index,
        search.parts(),
        index.hash(search.key(), search.offset(), search.parts()),
        search.columns(),
        bounded ? low : null,
        bounded ? high : null,
        condition == null ? null : condition.get());
  }

  /** Two prefixes may share a name, which only adds a conflict. */
  static long nameOf(Index index, int depth, long hash) {
    return hash + (index.conflictId() * 64 + depth) * 0x9E3779B97F4A7C15L;
  }

  /** Whether the claim is on all the rows of its prefix. */
  boolean isWhole() {
    return low == null && test == null;
  }

  boolean covers(@Nullable Row row) {
    if (row == null || nameOf(index, depth, index.hash(row, depth)) != name) {
      return false;
    }
    if (low != null && high != null) {
      KeyBuffer key = new KeyBuffer();
      index.readKey(row, key);
      if (compare(key, low) < 0 || compare(key, high) >= 0) {
        return false;
      }
    }
    return test == null || test.test(row);
  }

  private static int compare(KeyBuffer a, KeyBuffer b) {
    return Arrays.compareUnsigned(a.bytes(), 0, a.length(), b.bytes(), 0, b.length());
  }
}
