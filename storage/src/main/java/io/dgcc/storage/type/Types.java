package io.dgcc.storage.type;

import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import java.util.UUID;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/** The types in which values of different types meet. */
public final class Types {
  /** Decimals of up to so many digits keep their order and stay apart as DOUBLE, and as REAL. */
  private static final int DOUBLE_DIGITS = 15;

  private static final int REAL_DIGITS = 6;

  private Types() {}

  /** The type of a result that is of either type, as in CASE or UNION. */
  public static DataType common(DataType a, DataType b) {
    if (a.equals(b)) {
      return a;
    }
    boolean ordered = rank(a.kind()) >= rank(b.kind());
    DataType high = ordered ? a : b;
    DataType low = ordered ? b : a;
    TypeKind lowKind = low.kind();
    if (lowKind == TypeKind.NULL) {
      return high;
    }
    if (!meet(high, low)) {
      throw Conversions.notConvertible(low, high);
    }
    int precision = Math.max(a.precision(), b.precision());
    return switch (high.kind()) {
      case CHAR -> Padding.of(high).type(precision);
      case VARCHAR, VARCHAR_IGNORECASE, BINARY, VARBINARY ->
          DataType.of(high.kind(), Math.min(precision, DataType.MAX_LENGTH), 0);
      case CLOB, BLOB -> DataType.of(high.kind(), precision, 0);
      case DECIMAL -> commonDecimal(high, low);
      case REAL, DOUBLE ->
          switch (lowKind) {
            case INTEGER -> DataType.DOUBLE;
            case BIGINT, DECIMAL -> DataType.decfloat(precision);
            default -> high;
          };
      case DECFLOAT -> DataType.decfloat(precision);
      case TIME, TIME_TZ, TIMESTAMP, TIMESTAMP_TZ ->
          DataType.dateTime(
              commonMoment(high.kind(), lowKind), Math.min(Math.max(a.scale(), b.scale()), 9));
      case JSON -> DataType.JSON;
      case ROW -> fieldwise(high, low, Types::common);
      case INTERVAL ->
          lowKind == TypeKind.INTERVAL
              ? DataType.interval(high.intervalFields().span(low.intervalFields()))
              : high;
      case ARRAY ->
          lowKind == TypeKind.ARRAY
              ? DataType.arrayOf(common(a.elementType(), b.elementType()), precision)
              : DataType.arrayOf(common(high.elementType(), low), Math.max(high.precision(), 1));
      default -> high;
    };
  }

  private static DataType fieldwise(DataType a, DataType b, BinaryOperator<DataType> meeting) {
    return DataType.rowOf(
        a.labels(),
        IntStream.range(0, a.fields().size())
            .mapToObj(i -> meeting.apply(a.fields().get(i), b.fields().get(i)))
            .toList());
  }

  /** The kind that has the fields of both. */
  private static TypeKind commonMoment(TypeKind high, TypeKind low) {
    if (high.isTimeOfDay() && low == TypeKind.DATE) {
      return high == TypeKind.TIME ? TypeKind.TIMESTAMP : TypeKind.TIMESTAMP_TZ;
    }
    return low == TypeKind.TIME_TZ && high == TypeKind.TIMESTAMP ? TypeKind.TIMESTAMP_TZ : high;
  }

  private static boolean meet(DataType high, DataType low) {
    TypeKind other = low.kind();
    return switch (high.kind()) {
      case TINYINT, SMALLINT, INTEGER, BIGINT -> !other.isBinary();
      case TIME, TIME_TZ -> other.isText() || other.isDateTime();
      case JSON -> !other.isDateTime() && Conversions.canConvert(low, high);
      case ENUM ->
          other.isText()
              || (other.isInteger() && other != TypeKind.BIGINT)
              || other == TypeKind.ENUM;
      case ARRAY -> true;
      case ROW -> other == TypeKind.ROW && high.fields().size() == low.fields().size();
      default -> Conversions.canConvert(low, high);
    };
  }

  private static DataType commonDecimal(DataType decimal, DataType other) {
    if (other.kind().isText()) {
      return DataType.ANY_DECIMAL;
    } else if (other.kind() == TypeKind.BOOLEAN) {
      return DataType.decimal(Limits.DECIMAL_DIGITS, decimal.scale());
    }
    int scale = Math.max(decimal.scale(), other.scale());
    int whole =
        Math.max(decimal.precision() - decimal.scale(), other.decimalPrecision() - other.scale());
    return DataType.decimal((long) whole + scale, scale);
  }

  /** The type that both sides of a comparison are converted to. */
  public static DataType comparison(DataType a, DataType b) {
    boolean ordered = rank(a.kind()) >= rank(b.kind());
    DataType high = ordered ? a : b;
    DataType low = ordered ? b : a;
    TypeKind highKind = high.kind();
    TypeKind lowKind = low.kind();
    if (lowKind == TypeKind.NULL) {
      return high;

    } else if (!comparable(high, low)) {
      throw SqlState.TYPES_NOT_COMPARABLE.error(
          "Values of types " + a + " and " + b + " cannot be compared");
    } else if (highKind == TypeKind.ARRAY) {
      return DataType.arrayOf(comparison(a.elementType(), b.elementType()));
    } else if (highKind == TypeKind.ROW) {
      return fieldwise(a, b, Types::comparison);
    } else if (lowKind == TypeKind.CHAR
        && (highKind == TypeKind.VARCHAR || highKind == TypeKind.CLOB)) {
      return Padding.of(low).type(Math.max(a.precision(), b.precision()));
    } else if (highKind.isInteger() && lowKind.isText()) {
      return DataType.ANY_DECIMAL;
    } else if (highKind.isApproximate() && lowKind == TypeKind.DECIMAL) {
      int digits = highKind == TypeKind.DOUBLE ? DOUBLE_DIGITS : REAL_DIGITS;
      if (low.precision() <= digits && low.scale() <= digits) {
        return high;
      }
    }
    return common(a, b);
  }

  /** As {@link #comparison}, for a {@code ?}, which meets whatever it could be united with. */
  public static DataType comparisonWithArgument(DataType other, DataType argument) {
    if (other.kind() == TypeKind.ARRAY) {
      return argument.kind() == TypeKind.ARRAY
          ? DataType.arrayOf(comparisonWithArgument(other.elementType(), argument.elementType()))
          : comparison(other, argument);
    } else if (other.kind() == TypeKind.NULL || argument.kind() == TypeKind.NULL) {
      return comparison(other, argument);
    } else if (argument.kind() == TypeKind.ARRAY) {
      return DataType.arrayOf(comparisonWithArgument(other, argument.elementType()));
    }
    boolean ordered = rank(other.kind()) >= rank(argument.kind());
    return comparable(ordered ? other : argument, ordered ? argument : other)
        ? comparison(other, argument)
        : common(other, argument);
  }

  private static boolean comparable(DataType high, DataType low) {
    TypeKind other = low.kind();
    return switch (high.kind()) {
      case BOOLEAN, ARRAY -> other == high.kind();
      case ROW -> meet(high, low);
      case BINARY, VARBINARY, BLOB -> other.isBinary();
      case TIME, TIME_TZ -> other.isTimeOfDay() || other.isText();
      case JSON -> other == TypeKind.JSON || other.isText() || other.isBinary();
      case DATE, TIMESTAMP, TIMESTAMP_TZ -> other.isDateTime() || other.isText();
      case UUID -> other == TypeKind.UUID || other.isText() || other.isBinary();
      case ENUM -> other == TypeKind.ENUM || other.isText();
      case INTERVAL ->
          other.isText()
              || (other == TypeKind.INTERVAL
                  && high.intervalFields().countsMonths() == low.intervalFields().countsMonths());
      default -> other.isNumeric() || other.isText();
    };
  }

  /** Of two kinds, values are converted to the one of higher rank. */
  private static int rank(TypeKind kind) {
    return switch (kind) {
      case NULL -> 0;
      case CHAR -> 1;
      case VARCHAR -> 2;
      case CLOB -> 3;
      case VARCHAR_IGNORECASE -> 4;
      case BINARY -> 5;
      case VARBINARY -> 6;
      case BLOB -> 7;
      case BOOLEAN -> 8;
      case TINYINT -> 9;
      case SMALLINT -> 10;
      case INTEGER -> 11;
      case BIGINT -> 12;
      case DECIMAL -> 13;
      case REAL -> 14;
      case DOUBLE -> 15;
      case DECFLOAT -> 16;
      case INTERVAL -> 17;
      case DATE -> 18;
      case TIME -> 19;
      case TIME_TZ -> 20;
      case TIMESTAMP -> 21;
      case TIMESTAMP_TZ -> 22;
      case ENUM -> 23;
      case JSON -> 24;
      case UUID -> 25;
      case ARRAY -> 26;
      case ROW -> 27;
    };
  }
}
