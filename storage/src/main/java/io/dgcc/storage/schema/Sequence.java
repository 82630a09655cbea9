package io.dgcc.storage.schema;

import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/**
 * A counter, named or behind an identity column. It is a conflict key, so one piece at a time draws
 * from it. A rollback gives no value back; only a batch that is run again {@link #rewind}s it.
 */
public final class Sequence {
  /** What DDL declares of a counter. */
  public record Options(
      DataType type, long start, long increment, long minimum, long maximum, boolean cycle) {}

  /** Where a counter stands: the next value, unless it has run out. */
  public record Position(long next, boolean exhausted) {}

  private final long conflictId = ConflictIds.next();
  private final String label;
  private final Options options;
  private final @Nullable String comment;
  private long next;
  private boolean exhausted;
  private Position settled;

  /** Makes a counter that messages call {@code label}. */
  public Sequence(String label, Options options, Position position, @Nullable String comment) {
    this.comment = comment;
    this.label = label;
    this.options = options;
    this.next = position.next();
    this.exhausted = position.exhausted();
    this.settled = position;
  }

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

  public long draw() {
    if (exhausted) {
      throw SqlState.SEQUENCE_EXHAUSTED.error("Sequence " + label + " has run out of numbers");
    }
    long value = next;
    moveBeyond(value);
    return value;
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
    settled = position;
    rewind();
  }

  /** Keeps the values drawn so far, at the end of a batch. */
  public void settle() {
    settled = position();
  }

  /** Gives back the values drawn since {@link #settle}. */
  public void rewind() {
    next = settled.next();
    exhausted = settled.exhausted();
  }
}
