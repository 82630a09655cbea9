package io.dgcc.storage.type;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The order and the equality of values that are not null. */
public final class Ordering {
  private Ordering() {}

  /** The order of a type's values. Inside an array, null comes first. */
  public static Comparator<Object> of(DataType type) {
    return switch (type.kind()) {
      case NULL, BOOLEAN -> (a, b) -> Boolean.compare((Boolean) a, (Boolean) b);
      case TINYINT, SMALLINT, INTEGER, BIGINT -> (a, b) -> Long.compare((Long) a, (Long) b);
      case DECIMAL, DECFLOAT -> (a, b) -> ((BigDecimal) a).compareTo((BigDecimal) b);
      case REAL -> (a, b) -> Float.compare((Float) a, (Float) b);
      case DOUBLE -> (a, b) -> Double.compare((Double) a, (Double) b);
      case CHAR -> (a, b) -> comparePadded((String) a, (String) b);
      case VARCHAR, CLOB -> (a, b) -> ((String) a).compareTo((String) b);
      case VARCHAR_IGNORECASE -> (a, b) -> CaseFolding.compare((String) a, (String) b);
      case BINARY, VARBINARY, BLOB -> (a, b) -> Arrays.compareUnsigned((byte[]) a, (byte[]) b);
      case DATE -> (a, b) -> ((LocalDate) a).compareTo((LocalDate) b);
      case TIME -> (a, b) -> ((LocalTime) a).compareTo((LocalTime) b);
      case TIME_TZ -> Comparator.comparingLong(time -> utcNanos((OffsetTime) time));
      case JSON -> (a, b) -> ((Json) a).compareTo((Json) b);
      case TIMESTAMP -> (a, b) -> ((LocalDateTime) a).compareTo((LocalDateTime) b);
      case TIMESTAMP_TZ ->
          (a, b) -> OffsetDateTime.timeLineOrder().compare((OffsetDateTime) a, (OffsetDateTime) b);
      case UUID -> (a, b) -> compareUuids((UUID) a, (UUID) b);
      case ENUM -> Comparator.comparingInt(type.labels()::indexOf);
      case INTERVAL -> (a, b) -> ((Interval) a).amount().compareTo(((Interval) b).amount());
      case ROW -> ofRows(type);
      case ARRAY -> {
        Comparator<Object> elements = Comparator.nullsFirst(of(type.elementType()));
        yield (a, b) -> Arrays.compare((Object[]) a, (Object[]) b, elements);
      }
    };
  }

  private static Comparator<Object> ofRows(DataType type) {
    List<Comparator<Object>> orders =
        type.fields().stream().map(field -> Comparator.nullsFirst(of(field))).toList();
    return (a, b) -> {
      int order = 0;
      for (int i = 0; order == 0 && i < orders.size(); i++) {
        order = orders.get(i).compare(((RowValue) a).fields()[i], ((RowValue) b).fields()[i]);
      }
      return order;
    };
  }

  /** An object that equals another value's key exactly when the two values compare as equal. */
  public static Object hashKey(Object value, DataType type) {
    return switch (type.kind()) {
      case DECIMAL, DECFLOAT -> Numbers.decfloat((BigDecimal) value);
      case CHAR -> withoutPadding((String) value);
      case VARCHAR_IGNORECASE -> CaseFolding.fold((String) value);
      case BINARY, VARBINARY, BLOB -> ByteBuffer.wrap((byte[]) value);
      case TIME_TZ -> utcNanos((OffsetTime) value);
      case TIMESTAMP_TZ -> ((OffsetDateTime) value).toInstant();
      case INTERVAL -> ((Interval) value).amount();
      case ARRAY -> {
        List<@Nullable Object> keys = new ArrayList<>();
        for (Object element : (Object[]) value) {
          keys.add(element == null ? null : hashKey(element, type.elementType()));
        }
        yield keys;
      }
      case ROW -> {
        List<@Nullable Object> keys = new ArrayList<>();
        for (Object field : ((RowValue) value).fields()) {
          keys.add(field == null ? null : hashKey(field, type.fields().get(keys.size())));
        }
        yield keys;
      }
      default -> value;
    };
  }

  /** The nanoseconds from midnight in UTC, which may be negative or more than a day. */
  public static long utcNanos(OffsetTime time) {
    return time.toLocalTime().toNanoOfDay() - time.getOffset().getTotalSeconds() * Nanos.SECOND;
  }

  static String withoutPadding(String text) {
    return text.substring(0, lengthWithoutPadding(text));
  }

  /** The length of a text without its trailing spaces. */
  public static int lengthWithoutPadding(String text) {
    int length = text.length();
    while (length > 0 && text.charAt(length - 1) == ' ') {
      length--;
    }
    return length;
  }

  private static int comparePadded(String a, String b) {
    int aLength = lengthWithoutPadding(a);
    int bLength = lengthWithoutPadding(b);
    for (int i = 0; i < Math.min(aLength, bLength); i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return a.charAt(i) - b.charAt(i);
      }
    }
    return aLength - bLength;
  }

  private static int compareUuids(UUID a, UUID b) {
    int high = Long.compareUnsigned(a.getMostSignificantBits(), b.getMostSignificantBits());
    return high != 0
        ? high
        : Long.compareUnsigned(a.getLeastSignificantBits(), b.getLeastSignificantBits());
  }
}
