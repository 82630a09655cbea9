package io.dgcc.storage.schema;

import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A counter, named or behind an identity column. It is a conflict key, so one piece at a time draws
 * from it. A rollback gives no value back; only a batch that is run again {@link #rewind}s it.
 */
public final class Sequence {
  /**
   * What DDL declares of a counter. Its {@code cache} is only shown, since no value is ever lost.
   */
  public record Options(
      DataType type,
      long start,
      long increment,
      long minimum,
      long maximum,
      boolean cycle,
      long cache) {
    public static final long DEFAULT_CACHE = 32;

    public Options(
        DataType type, long start, long increment, long minimum, long maximum, boolean cycle) {
      this(type, start, increment, minimum, maximum, cycle, DEFAULT_CACHE);
    }
  }

  /** Where a counter stands: the next value, unless it has run out. */
  public record Position(long next, boolean exhausted) {}

  /** The value that one connection last drew. It is settled and rewound with its sequence. */
  public static final class LastDraw {
    private @Nullable Long value;
    private @Nullable Long settled;
    private boolean listed;

    public @Nullable Long get() {
      return value;
    }

    /** Goes back or forth among values that are settled already. */
    public void set(@Nullable Long drawn) {
      value = drawn;
      settled = drawn;
    }
  }

  private final long conflictId;
  private final List<LastDraw> unsettled = new ArrayList<>();
  private final String label;
  private final Options options;
  private final @Nullable String comment;
  private long next;
  private boolean exhausted;

  // A counter runs out without moving, so a reader of both sees a position that it has had.
  private final AtomicLong settledNext = new AtomicLong();
  private volatile boolean settledExhausted;

  /** Makes a counter that messages call {@code label}, perhaps as a change of an old one. */
  public Sequence(
      String label,
      Options options,
      Position position,
      @Nullable String comment,
      @Nullable Sequence old) {
    this.conflictId = old == null ? ConflictIds.next() : old.conflictId;
    this.comment = comment;
    this.label = label;
    this.options = options;
    this.next = position.next();
    this.exhausted = position.exhausted();
    settledNext.set(next);
    settledExhausted = exhausted;
  }

  /** What names the counter, through every ALTER. */
  public long conflictId() {
    return conflictId;
  }

  public Options options() {
    return options;
  }

  public @Nullable String comment() {
    return comment;
  }

  public Position position() {
    return new Position(next, exhausted);
  }

  /** Where the counter stood after the last commit. Any thread may ask. */
  public Position settledPosition() {
    boolean ranOut = settledExhausted;
    return new Position(settledNext.get(), ranOut);
  }

  public long draw() {
    if (exhausted) {
      throw SqlState.SEQUENCE_EXHAUSTED.error("Sequence " + label + " has run out of numbers");
    }
    long value = next;
    moveBeyond(value);
    return value;
  }

  /** Draws for a connection, which remembers the value. */
  public long draw(LastDraw last) {
    if (!last.listed) {
      unsettled.add(last);
      last.listed = true;
    }
    long value = draw();
    last.value = value;
    return value;
  }

  /** CURRENT VALUE FOR this sequence. */
  public long valueOf(LastDraw last) {
    if (last.value == null) {
      throw SqlState.NO_CURRENT_VALUE.error(
          "Sequence "
              + label
              + " has no current value until this connection has drawn its next one");
    }
    return last.value;
  }

  /** Makes sure that {@code value}, which was given by hand, is not drawn later. */
  public void skip(long value) {
    if (!exhausted && (options.increment() > 0 ? value >= next : value <= next)) {
      moveBeyond(value);
    }
  }

  private void moveBeyond(long value) {
    long step = options.increment();
    long following = value + step;
    boolean fits =
        step > 0
            ? following > value && following <= options.maximum()
            : following < value && following >= options.minimum();
    if (fits) {
      next = following;
    } else if (options.cycle()) {
      next = step > 0 ? options.minimum() : options.maximum();
    } else {
      exhausted = true;
    }
  }

  /** Puts the counter where a log or checkpoint says that it stood. */
  public void restore(Position position) {
    settledNext.set(position.next());
    settledExhausted = position.exhausted();
    rewind();
  }

  /** Keeps the values drawn so far, at the end of a batch. */
  public void settle() {
    settledNext.lazySet(next);
    if (exhausted) {
      settledExhausted = true;
    }
    endDraws(true);
  }

  /** Gives back the values drawn since {@link #settle}. */
  public void rewind() {
    next = settledNext.get();
    exhausted = settledExhausted;
    endDraws(false);
  }

  private void endDraws(boolean kept) {
    for (int i = 0; i < unsettled.size(); i++) {
      LastDraw last = unsettled.get(i);
      last.value = kept ? last.value : last.settled;
      last.settled = last.value;
      last.listed = false;
    }
    unsettled.clear();
  }
}
