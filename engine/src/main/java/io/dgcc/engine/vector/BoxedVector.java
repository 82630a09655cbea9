package io.dgcc.engine.vector;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Values of any type, as objects. */
public final class BoxedVector extends Vector {
  /** Rows with more than this between them are worked on one at a time. */
  public static final long MOST_BYTES = 1 << 21;

  private final @Nullable Object[] values;

  BoxedVector(@Nullable Object[] values, int size) {
    super(size);
    this.values = values;
  }

  /** Computes each row's value. */
  public static Vector of(int size, IntFunction<@Nullable Object> valueOfRow) {
    @Nullable Object[] values = new Object[size];
    long bytes = 0;
    for (int row = 0; row < size; row++) {
      values[row] = valueOfRow.apply(row);
      bytes += ValueSize.ofOne(values[row]);
      if (bytes > MOST_BYTES) {
        throw new Abandon();
      }
    }
    return new BoxedVector(values, size);
  }

  @Override
  public @Nullable Object get(int row) {
    return values[row];
  }

  @Override
  public Vector pick(int[] rows) {
    @Nullable Object[] picked = new Object[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = rows[i] < 0 ? null : values[rows[i]];
    }
    return new BoxedVector(picked, rows.length);
  }

  @Override
  public @Nullable LongVector longs() {
    Encoding encoding = Encoding.INTEGER;
    for (int row = 0; row < size; row++) {
      Object value = values[row];
      if (value != null) {
        encoding = Encoding.ofValue(value);
        break;
      }
    }
    if (encoding == null) {
      return null;
    }
    long[] numbers = new long[size];
    for (int row = 0; row < size; row++) {
      Object value = values[row];
      numbers[row] = value == null ? LongVector.NULL : encoding.unbox(value);
      if (value != null && numbers[row] == LongVector.NULL) {
        return null;
      }
    }
    return new LongVector(encoding, numbers);
  }
}
