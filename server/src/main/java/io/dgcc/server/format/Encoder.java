package io.dgcc.server.format;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.call.Haste;
import io.dgcc.engine.vector.ValueSize;
import io.dgcc.planner.postgres.PgCatalog;
import io.dgcc.planner.postgres.PgType;
import io.dgcc.planner.postgres.PgValues;
import io.dgcc.server.message.Replies;
import io.dgcc.session.Client;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes the values of one column as the type that the client was told it has. */
public final class Encoder {
  /** Characters, bytes, digits or elements that an event loop has the time to write. */
  private static final int QUICK_LENGTH = 16 << 10;

  private final Client client;
  private final ZoneId zone;
  private final DataType actual;
  private final DataType type;
  private final PgType element;
  private final boolean array;

  /** The types differ where a parameter's value, such as NULL, has decided the column's. */
  public Encoder(DataType shown, DataType actual, Client client) {
    this.client = client;
    this.actual = actual;
    zone = client.zone().id();
    element = PgType.of(shown);
    array = shown.kind() == TypeKind.ARRAY;
    boolean asItIs =
        shown.equals(actual)
            || PgType.oidOf(shown) == PgType.oidOf(actual)
            || (!array && element.dataType().kind().isText());
    type = asItIs ? actual : requireNonNull(PgType.typeOf(PgType.oidOf(shown)));
  }

  /** Writes a value after its length. */
  public void write(@Nullable Object value, boolean binary, Replies out) {
    if (value == null) {
      out.int32(-1);
      return;
    }
    int start = out.beginValue();
    if (!binary) {
      out.text(text(value));
    } else if (array) {
      array((Object[]) converted(value), out);
    } else {
      scalar(converted(value), element, out);
    }
    out.endValue(start);
  }

  public String text(Object value) {
    Object shown = converted(value);
    if (shown instanceof Long number && element.isReference()) {
      Haste.check();
      return PgCatalog.of(client.catalog()).nameOf(element, number, client.schema());
    }
    return shown instanceof Long ? shown.toString() : PgValues.format(shown, type, zone);
  }

  private Object converted(Object value) {
    if (lengthOf(value) > QUICK_LENGTH) {
      Haste.check();
    }
    return type.equals(actual)
        ? value
        : requireNonNull(Conversions.coerce(value, actual, type, zone));
  }

  private static long lengthOf(Object value) {
    return value instanceof Long
        ? 0
        : value instanceof BigDecimal number
            ? Math.abs((long) number.scale()) + number.unscaledValue().bitLength()
            : ValueSize.of(new Object[] {value});
  }

  private void scalar(Object value, PgType as, Replies out) {
    try {
      switch (as) {
        case BOOL -> out.int8((Boolean) value ? 1 : 0);
        case BYTEA -> out.bytes((byte[]) value);
        case INT2, INT2VECTOR -> out.int16(((Long) value).intValue());
        case INT4, OID, OIDVECTOR -> out.int32(((Long) value).intValue());
        case INT8 -> out.int64((Long) value);
        case FLOAT4 -> out.int32(Float.floatToIntBits((Float) value));
        case FLOAT8 -> out.int64(Double.doubleToLongBits((Double) value));
        case NUMERIC -> Numerics.write((BigDecimal) value, out);
        case DATE -> out.int32(Moments.days((LocalDate) value));
        case TIME -> out.int64(Moments.micros((LocalTime) value));
        case TIMETZ ->
            out.int64(Moments.micros(((OffsetTime) value).toLocalTime()))
                .int32(-((OffsetTime) value).getOffset().getTotalSeconds());
        case TIMESTAMP -> out.int64(Moments.micros((LocalDateTime) value, ZoneOffset.UTC));
        case TIMESTAMPTZ ->
            out.int64(
                Moments.micros(
                    ((OffsetDateTime) value).toLocalDateTime(),
                    ((OffsetDateTime) value).getOffset()));
        case INTERVAL -> Moments.write((Interval) value, out);
        case UUID ->
            out.int64(((UUID) value).getMostSignificantBits())
                .int64(((UUID) value).getLeastSignificantBits());
        case JSONB -> out.int8(1).text(value.toString());
        default -> {
          if (as.isReference()) {
            out.int32(((Long) value).intValue());
          } else {
            out.text(PgValues.format(value, type, zone));
          }
        }
      }
    } catch (ArithmeticException e) {
      throw Moments.outOfRange();
    }
  }

  private void array(@Nullable Object[] array, Replies out) {
    List<Integer> lengths = new ArrayList<>();
    for (Object level = array;
        level instanceof Object[] inner;
        level = inner.length == 0 ? null : inner[0]) {
      lengths.add(inner.length);
    }
    List<@Nullable Object> values = new ArrayList<>();
    flatten(array, lengths, values);
    boolean vector = element == PgType.INT2VECTOR || element == PgType.OIDVECTOR;
    out.int32(values.isEmpty() ? 0 : lengths.size()).int32(values.contains(null) ? 1 : 0);
    out.int32((vector ? PgType.of(type.elementType()) : element).oid());
    if (!values.isEmpty()) {
      lengths.forEach(length -> out.int32(length).int32(vector ? 0 : 1));
    }
    for (Object value : values) {
      if (value == null) {
        out.int32(-1);
      } else {
        int start = out.beginValue();
        scalar(value, element, out);
        out.endValue(start);
      }
    }
  }

  private static void flatten(
      @Nullable Object value, List<Integer> lengths, List<@Nullable Object> into) {
    if (lengths.isEmpty() && !(value instanceof Object[])) {
      into.add(value);
    } else if (!lengths.isEmpty()
        && value instanceof Object[] inner
        && inner.length == lengths.get(0)) {
      for (Object each : inner) {
        flatten(each, lengths.subList(1, lengths.size()), into);
      }
    } else {
      throw SqlState.ARRAY_INDEX_OUT_OF_RANGE.error(
          "The binary format has no array whose inner arrays differ in length; ask for text");
    }
  }
}
