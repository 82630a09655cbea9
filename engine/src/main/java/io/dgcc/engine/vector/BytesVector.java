package io.dgcc.engine.vector;

import io.dgcc.storage.row.TextSlice;
import io.dgcc.storage.value.Latin1;
import org.jspecify.annotations.Nullable;

/** Latin-1 texts that have been computed, as stretches of one array. */
public final class BytesVector extends Vector {
  private final byte[] bytes;
  private final int[] starts;

  /** Negative for NULL. */
  private final int[] lengths;

  public BytesVector(byte[] bytes, int[] starts, int[] lengths) {
    super(lengths.length);
    this.bytes = bytes;
    this.starts = starts;
    this.lengths = lengths;
  }

  @Override
  public @Nullable Object get(int row) {
    return lengths[row] < 0 ? null : Latin1.decode(bytes, starts[row], lengths[row]);
  }

  @Override
  public boolean isNull(int row) {
    return lengths[row] < 0;
  }

  @Override
  public Vector pick(int[] rows) {
    return new BytesVector(bytes, Picks.compose(starts, rows), Picks.compose(lengths, rows));
  }

  @Override
  public boolean show(int row, TextSlice slice) {
    if (lengths[row] >= 0) {
      slice.set(bytes, starts[row], lengths[row]);
    }
    return lengths[row] >= 0;
  }
}
