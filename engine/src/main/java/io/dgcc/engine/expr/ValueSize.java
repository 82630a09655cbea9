package io.dgcc.engine.expr;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Estimates of the heap that values take. */
public final class ValueSize {
  private ValueSize() {}

  public static long of(@Nullable Object[] values) {
    long bytes = 16 + 4L * values.length;
    for (Object value : values) {
      if (value instanceof String text) {
        bytes += 40 + 2L * text.length();
      } else if (value instanceof byte[] binary) {
        bytes += 16 + binary.length;
      } else if (value instanceof BigDecimal number) {
        bytes += 40 + number.precision() / 2;
      } else if (value instanceof Object[] elements) {
        bytes += of(elements);
      } else if (value != null) {
        bytes += value instanceof Number ? 24 : 72;
      }
    }
    return bytes;
  }
}
