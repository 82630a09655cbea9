package io.dgcc.storage.type;

import io.dgcc.storage.type.Conversions.Mode;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The conversions to arrays and to rows, part by part. */
final class Composites {
  private Composites() {}

  static Object toArray(Object value, DataType from, DataType to, ZoneId zone, Mode mode) {
    boolean isArray = from.kind() == TypeKind.ARRAY;
    Object[] elements = isArray ? (Object[]) value : new Object[] {value};
    DataType source = isArray ? from.elementType() : from;
    Object[] result = elements;
    if (mode != Mode.COERCE && elements.length > to.precision()) {
      if (mode == Mode.ASSIGN) {
        throw Conversions.tooLong("An array of " + elements.length + " elements", to);
      }
      result = Arrays.copyOf(elements, to.precision(), Object[].class);
    }
    long madeLength = 0;
    for (int i = 0; i < result.length; i++) {
      Object element = elements[i];
      Object converted =
          element == null
              ? null
              : Conversions.convert(element, source, to.elementType(), zone, mode);
      if (converted != element) {
        if (result == elements) {
          result = Arrays.copyOf(elements, elements.length, Object[].class);
        }
        madeLength = Conversions.checkLength(madeLength + length(converted));
        result[i] = converted;
      }
    }
    return result;
  }

  /** Any other value counts as a row of one field. */
  static List<DataType> fieldsOf(DataType type) {
    return type.kind() == TypeKind.ROW ? type.fields() : List.of(type);
  }

  static RowValue toRow(Object value, DataType from, DataType to, ZoneId zone, Mode mode) {
    if (!Conversions.canConvert(from, to)) {
      throw Conversions.notConvertible(from, to);
    }
    @Nullable Object[] fields =
        value instanceof RowValue row ? row.fields().clone() : new Object[] {value};
    long madeLength = 0;
    for (int i = 0; i < fields.length; i++) {
      Object field = fields[i];
      fields[i] =
          field == null
              ? null
              : Conversions.convert(field, fieldsOf(from).get(i), to.fields().get(i), zone, mode);
      madeLength = Conversions.checkLength(madeLength + length(fields[i]));
    }
    return new RowValue(fields);
  }

  /** The characters, bytes or digits in a value; 1 for a value of fixed size. */
  private static long length(@Nullable Object value) {
    if (value instanceof Object[] elements) {
      return Arrays.stream(elements).mapToLong(Composites::length).sum();
    } else if (value instanceof String text) {
      return text.length();
    } else if (value instanceof BigDecimal number) {
      return number.precision();
    } else if (value instanceof Json json) {
      return json.length();
    } else if (value instanceof RowValue row) {
      return length(row.fields());
    }
    return value instanceof byte[] bytes ? bytes.length : 1;
  }
}
