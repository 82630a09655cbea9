package io.dgcc.storage.value;

import io.dgcc.storage.type.CaseFolding;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.RowValue;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A 64-bit hash under which values that an index holds as one key are equal. The log's effect
 * digests are made of it, so changing it needs a new semantics version.
 */
@SuppressWarnings("JavaLocalDateTimeGetNano") // The seconds come from toEpochSecond.
public final class ValueHash {
  private ValueHash() {}

  public static long of(@Nullable Object value, TypeKind kind) {
    if (value instanceof Long number) {
      return number;
    }
    if (value instanceof String text) {
      return ofText(text, kind);
    }
    return value == null ? 0x6e756c6cL : ofOther(value);
  }

  /** The hash of a key so far, extended by one more value's. */
  public static long extend(long hash, long value) {
    long mixed = (hash ^ value) * 0x9E3779B97F4A7C15L + hash;
    mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
    return mixed ^ (mixed >>> 32);
  }

  private static long ofText(String text, TypeKind kind) {
    boolean fold = kind == TypeKind.VARCHAR_IGNORECASE;
    int length = kind == TypeKind.CHAR ? Ordering.lengthWithoutPadding(text) : text.length();
    String compared = fold ? CaseFolding.fold(text) : text;
    long hash = 1;
    for (int i = 0; i < Math.min(length, compared.length()); i++) {
      hash = hash * 0x100000001B3L + compared.charAt(i);
    }
    return hash;
  }

  private static long ofOther(Object value) {
    if (value instanceof BigDecimal number) {
      return ofDecimal(number);
    } else if (value instanceof Number number) {
      return Double.doubleToLongBits(number.doubleValue());
    } else if (value instanceof Boolean truth) {
      return truth ? 1 : 0;
    } else if (value instanceof LocalDate date) {
      return date.toEpochDay();
    } else if (value instanceof LocalTime time) {
      return time.toNanoOfDay();
    } else if (value instanceof LocalDateTime time) {
      return extend(time.toEpochSecond(ZoneOffset.UTC), time.getNano());
    } else if (value instanceof OffsetDateTime time) {
      return extend(time.toEpochSecond(), time.getNano());
    } else if (value instanceof Interval span) {
      return span.amount().longValue();
    } else if (value instanceof OffsetTime time) {
      return Ordering.utcNanos(time);
    } else if (value instanceof RowValue row) {
      return ofOther(row.fields());
    } else if (value instanceof Json json) {
      return ofOther(json.bytes());
    } else if (value instanceof UUID id) {
      return extend(id.getMostSignificantBits(), id.getLeastSignificantBits());
    }
    long hash = 1;
    if (value instanceof byte[] bytes) {
      for (byte next : bytes) {
        hash = hash * 0x100000001B3L + next;
      }
    } else {
      for (Object element : (Object[]) value) {
        hash = extend(hash, of(element, TypeKind.VARCHAR));
      }
    }
    return hash;
  }

  private static long ofDecimal(BigDecimal number) {
    BigDecimal plain = number.stripTrailingZeros();
    return extend(plain.scaleByPowerOfTen(plain.scale()).longValue(), plain.scale());
  }
}
