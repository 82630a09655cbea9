package io.dgcc.engine.vector;

import com.google.common.math.LongMath;
import org.jspecify.annotations.Nullable;

/** Numbers, truth values, dates or times, in one {@link Encoding}. */
public final class LongVector extends Vector {
  public static final long NULL = Long.MIN_VALUE;

  private final Encoding encoding;
  private final long[] values;

  public LongVector(Encoding encoding, long[] values) {
    this(encoding, values, values.length);
  }

  LongVector(Encoding encoding, long[] values, int size) {
    super(size);
    this.encoding = encoding;
    this.values = values;
  }

  public static LongVector ofTruths(long[] truths) {
    return new LongVector(Encoding.BOOLEAN, truths);
  }

  public Encoding encoding() {
    return encoding;
  }

  /** The longs, which must not be changed. The array may be longer than the vector. */
  public long[] values() {
    return values;
  }

  @Override
  public @Nullable Object get(int row) {
    return values[row] == NULL ? null : encoding.box(values[row]);
  }

  @Override
  public boolean isNull(int row) {
    return values[row] == NULL;
  }

  @Override
  public LongVector pick(int[] rows) {
    return new LongVector(encoding, gather(values, rows, NULL));
  }

  static long[] gather(long[] values, int[] rows, long absent) {
    long[] picked = new long[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = rows[i] < 0 ? absent : values[rows[i]];
    }
    return picked;
  }

  @Override
  public LongVector longs() {
    return this;
  }

  /** The same longs with another meaning. */
  public LongVector as(Encoding other) {
    return new LongVector(other, values, size);
  }

  /**
   * These values in longs that compare with the other's, once that is aligned with this; or null.
   */
  public @Nullable LongVector alignedWith(LongVector other) {
    if (encoding.kind().isDecimal() && other.encoding.kind().isDecimal()) {
      return atScale(Math.max(encoding.scale(), other.encoding.scale()));
    }
    return encoding.kind() == other.encoding.kind() ? this : null;
  }

  /** These decimals at a scale that is no coarser, or null if one does not fit. */
  public @Nullable LongVector atScale(int scale) {
    return scale == encoding.scale()
        ? this
        : times(LongMath.pow(10, scale - encoding.scale()), new Encoding(encoding.kind(), scale));
  }

  /** The longs in a unit that is so many times smaller, or null if one does not fit. */
  public @Nullable LongVector times(long factor, Encoding result) {
    long most = Long.MAX_VALUE / factor;
    long[] scaled = new long[size];
    for (int row = 0; row < size; row++) {
      long value = values[row];
      if (Math.abs(value) > most) {
        return null;
      }
      scaled[row] = value == NULL ? NULL : value * factor;
    }
    return new LongVector(result, scaled);
  }

  /** Whether every integer is one of a type with so many bits. */
  public boolean fitsBits(int bits) {
    int spare = Long.SIZE - bits;
    for (int row = 0; spare > 0 && row < size; row++) {
      long value = values[row];
      if (value << spare >> spare != value && value != NULL) {
        return false;
      }
    }
    return true;
  }

  /**
   * The long that a constant would have among these, or {@link #NULL} if it is none or has none.
   */
  public long longOf(Vector constant) {
    LongVector one =
        constant instanceof ConstantVector ? new ConstantVector(constant.get(0), 1).longs() : null;
    LongVector aligned = one == null ? null : one.alignedWith(this);
    return aligned == null || aligned.encoding.scale() != encoding.scale()
        ? NULL
        : aligned.values[0];
  }

  /** The rows whose longs are in a range, which is above {@link #NULL}. */
  public int[] rowsWithin(long least, long most) {
    int[] rows = new int[size];
    int count = 0;
    long span = most - least;
    for (int row = 0; least <= most && row < size; row++) {
      // The borrow of an unsigned subtraction: no branch, which would be mispredicted.
      long above = values[row] - least;
      rows[count] = row;
      count += 1 - (int) (((~span & above) | (~(span ^ above) & (span - above))) >>> 63);
    }
    return Picks.cut(rows, count);
  }
}
