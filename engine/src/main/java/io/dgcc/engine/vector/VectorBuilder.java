package io.dgcc.engine.vector;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Collects values. They stay unboxed for as long as all come in the same form. */
public final class VectorBuilder {
  private static final long[] NO_LONGS = {};

  /** The first vector, whose form the longs have; null if there is none or the values are boxed. */
  private @Nullable Vector form;

  private long[] longs = NO_LONGS;
  private @Nullable Object @Nullable [] boxed;
  private long boxedBytes;
  private int size;

  public int size() {
    return size;
  }

  public long sizeBytes() {
    return (long) Long.BYTES * (boxed == null ? longs.length : boxed.length) + boxedBytes;
  }

  public void add(Vector values) {
    if (boxed != null || !addUnboxed(values)) {
      for (int row = 0; row < values.size; row++) {
        addValue(values.get(row));
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // A store has no equal but itself.
  private boolean addUnboxed(Vector values) {
    if (values instanceof TextVector text) {
      boolean same = form == null || (form instanceof TextVector first && first.rows == text.rows);
      return same && append(text, text.cells);
    }
    LongVector numbers = values.longs();
    return numbers != null
        && (form == null
            || (form instanceof LongVector first && first.encoding().isLike(numbers.encoding())))
        && append(numbers, numbers.values());
  }

  private boolean append(Vector values, long[] words) {
    if (values.size > 0) {
      form = form == null ? values : form;
      if (size + values.size > longs.length) {
        longs = Arrays.copyOf(longs, Math.max(size + values.size, 2 * size));
      }
      System.arraycopy(words, 0, longs, size, values.size);
      size += values.size;
    }
    return true;
  }

  public void addValue(@Nullable Object value) {
    @Nullable Object[] objects = boxed == null ? box() : boxed;
    if (size == objects.length) {
      objects = Arrays.copyOf(objects, 2 * size);
    }
    boxed = objects;
    objects[size++] = value;
    boxedBytes += ValueSize.ofOne(value);
  }

  private @Nullable Object[] box() {
    Vector before = build();
    @Nullable Object[] objects = new Object[size + 4];
    for (int row = 0; row < size; row++) {
      objects[row] = before.get(row);
      boxedBytes += ValueSize.ofOne(objects[row]);
    }
    form = null;
    longs = NO_LONGS;
    return objects;
  }

  /** The values so far. */
  public Vector build() {
    if (form instanceof TextVector text) {
      return new TextVector(text.rows, text.column, longs, size);
    } else if (form instanceof LongVector numbers) {
      return new LongVector(numbers.encoding(), longs, size);
    }
    return new BoxedVector(boxed == null ? new Object[0] : boxed, size);
  }
}
