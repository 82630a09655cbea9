package io.dgcc.server.format;

import com.google.common.primitives.Longs;
import io.dgcc.planner.postgres.PgType;
import io.dgcc.planner.postgres.PgValues;
import io.dgcc.server.message.Fields;
import io.dgcc.server.message.PgState;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads the values of one of PostgreSQL's types, as the arguments of a statement. */
public final class Decoder {
  private static final int MOST_DIMENSIONS = 6;
  private static final int JSONB_VERSION = 1;

  /** More than any value in {@link #sample} needs. */
  private static final int SAMPLE_BYTES = 16;

  private final int oid;
  private final DataType type;
  private final PgType element;

  private Decoder(int oid, DataType type) {
    this.oid = oid;
    this.type = type;
    element =
        oid == PgType.JSONB.oid() || oid == PgType.JSONB.arrayOid()
            ? PgType.JSONB
            : PgType.of(innermost(type));
  }

  /** For the type that a client has named. */
  public static Decoder of(int oid) {
    DataType type = PgType.typeOf(oid);
    if (type == null) {
      throw DbException.unsupported("The type with OID " + Integer.toUnsignedString(oid));
    }
    return new Decoder(oid, type);
  }

  /** For the type that a column or a parameter has, without its length or scale. */
  public static Decoder of(DataType wanted) {
    Decoder plain = of(PgType.oidOf(wanted));
    return new Decoder(plain.oid, plain.shapedAs(wanted));
  }

  /** One OID stands for arrays of any depth, and one for every kind of interval. */
  private DataType shapedAs(DataType wanted) {
    if (wanted.kind() == TypeKind.ARRAY && wanted.labels().isEmpty()) {
      return DataType.arrayOf(of(wanted.elementType()).type);
    }
    return wanted.kind() == TypeKind.INTERVAL ? DataType.interval(wanted.intervalFields()) : type;
  }

  private static DataType innermost(DataType type) {
    return type.kind() == TypeKind.ARRAY ? innermost(type.elementType()) : type;
  }

  public int oid() {
    return oid;
  }

  public Object read(Fields in, boolean binary, ZoneId zone) {
    return binary ? binary(in, zone) : parse(in.restAsText(), zone);
  }

  public Object parse(String text, ZoneId zone) {
    if (type.kind() == TypeKind.INTEGER || type.kind() == TypeKind.BIGINT) {
      Long number = Longs.tryParse(text);
      if (number != null && number == number.intValue()) {
        return argument(number);
      }
    }
    return argument(PgValues.parse(withoutZeros(text), type, zone));
  }

  /** A value that SQL has computed. A string stands for the text of any type. */
  public Object convert(Object value, DataType from, ZoneId zone) {
    return value instanceof String text
        ? parse(text, zone)
        : argument(Objects.requireNonNull(Conversions.coerce(value, from, type, zone)));
  }

  private static String withoutZeros(String text) {
    if (text.indexOf(0) >= 0) {
      throw PgState.NOT_UTF8.error("A string holds the character zero");
    }
    return text;
  }

  /** The planner tells a narrow integer from a BIGINT by its class. */
  private Object argument(Object value) {
    return value instanceof Long number && type.kind() != TypeKind.BIGINT
        ? Integer.valueOf(number.intValue())
        : value;
  }

  /** Any value of the type, from which a statement's plan tells the types of its columns. */
  public Object sample() {
    return argument(sample(type));
  }

  private Object sample(DataType of) {
    return switch (of.kind()) {
      case ARRAY -> new Object[] {sample(of.elementType())};
      case BIGINT -> 1L << Integer.SIZE;
      case SMALLINT, INTEGER -> 1L;
      case DECIMAL, DECFLOAT -> BigDecimal.ONE;
      case JSON -> Json.parse("0");
      default ->
          of.kind().isText() ? "1" : scalar(new Fields(new byte[SAMPLE_BYTES]), ZoneOffset.UTC);
    };
  }

  private Object binary(Fields in, ZoneId zone) {
    return argument(whole(in, type.kind() == TypeKind.ARRAY, zone));
  }

  private Object whole(Fields in, boolean array, ZoneId zone) {
    try {
      Object value = array ? array(in, zone) : scalar(in, zone);
      if (in.left() > 0) {
        throw PgState.BAD_BINARY_VALUE.error(
            "A binary value is too long for the type with OID " + oid);
      }
      return value;
    } catch (DateTimeException | ArithmeticException e) {
      throw Moments.outOfRange();
    }
  }

  private Object scalar(Fields in, ZoneId zone) {
    // Adding zero turns -0.0, which the engine does not have, into 0.0.
    return switch (element) {
      case BOOL -> in.int8() != 0;
      case BYTEA -> in.rest();
      case INT2 -> (long) in.int16();
      case INT4 -> (long) in.int32();
      case INT8 -> in.int64();
      case FLOAT4 -> Float.intBitsToFloat(in.int32()) + 0f;
      case FLOAT8 -> Double.longBitsToDouble(in.int64()) + 0d;
      case NUMERIC -> Numerics.read(in);
      case DATE -> Moments.date(in.int32());
      case TIME -> Moments.time(in.int64());
      case TIMETZ ->
          OffsetTime.of(Moments.time(in.int64()), ZoneOffset.ofTotalSeconds(-in.int32()));
      case TIMESTAMP -> Moments.timestamp(in.int64());
      case TIMESTAMPTZ ->
          Moments.timestamp(in.int64())
              .atOffset(ZoneOffset.UTC)
              .atZoneSameInstant(zone)
              .toOffsetDateTime();
      case INTERVAL -> Moments.interval(in);
      case UUID -> new UUID(in.int64(), in.int64());
      case JSON, JSONB -> {
        if (element == PgType.JSONB && in.int8() != JSONB_VERSION) {
          throw PgState.BAD_BINARY_VALUE.error("A binary JSONB must be of version 1");
        }
        yield Json.parse(in.restAsText());
      }
      default ->
          element == PgType.OID || element.isReference()
              ? (Object) Integer.toUnsignedLong(in.int32())
              : withoutZeros(in.restAsText());
    };
  }

  private @Nullable Object[] array(Fields in, ZoneId zone) {
    int dimensions = in.int32();
    int flags = in.int32();
    int elementOid = in.int32();
    if (dimensions < 0 || dimensions > MOST_DIMENSIONS || (flags & ~1) != 0) {
      throw PgState.BAD_BINARY_VALUE.error("A binary array has wrong dimensions or flags");
    } else if (elementOid != element.oid() && !innermost(type).kind().isText()) {
      throw SqlState.WRONG_OPERAND_TYPE.error(
          "A binary array has elements of type " + elementOid + ", not " + element.oid());
    }
    int[] lengths = new int[dimensions];
    boolean empty = dimensions == 0;
    for (int i = 0; i < dimensions; i++) {
      lengths[i] = Conversions.checkCardinality(Integer.toUnsignedLong(in.int32()));
      empty |= lengths[i] == 0;
      // As in a text, the lower bound is dropped: pgjdbc gives 0 for some arrays and 1 for others.
      in.slice(Integer.BYTES);
    }
    return empty ? new Object[0] : elements(in, lengths, 0, zone);
  }

  private @Nullable Object[] elements(Fields in, int[] lengths, int depth, ZoneId zone) {
    @Nullable Object[] values = new Object[lengths[depth]];
    for (int i = 0; i < values.length; i++) {
      if (depth + 1 < lengths.length) {
        values[i] = elements(in, lengths, depth + 1, zone);
      } else {
        int length = in.int32();
        values[i] = length == -1 ? null : whole(in.slice(length), false, zone);
      }
    }
    return values;
  }
}
