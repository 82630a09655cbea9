package io.dgcc.engine.vector;

import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.RowValue;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Estimates of the heap that values take. */
public final class ValueSize {
  private ValueSize() {}

  public static long of(@Nullable Object[] values) {
    long bytes = 16 + 4L * values.length;
    for (Object value : values) {
      bytes += ofOne(value);
    }
    return bytes;
  }

  static long ofOne(@Nullable Object value) {
    if (value instanceof String text) {
      return 40 + 2L * text.length();
    } else if (value instanceof byte[] binary) {
      return 16L + binary.length;
    } else if (value instanceof RowValue row) {
      return 16 + of(row.fields());
    } else if (value instanceof Json json) {
      return 32L + json.length();
    } else if (value instanceof BigDecimal number) {
      return 40L + number.precision() / 2;
    } else if (value instanceof Object[] elements) {
      return of(elements);
    }
    return value == null ? 0 : value instanceof Number ? 24 : 72;
  }
}
