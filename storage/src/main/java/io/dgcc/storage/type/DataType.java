package io.dgcc.storage.type;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.error.Limits;
import org.jspecify.annotations.Nullable;
/**
 * An SQL type.
 *
 * @param precision digits of a number, length of a string, or most elements of an array
 * @param scale digits after the point, of a number or of seconds
 * @param element the element type of an array
 * @param labels the labels of an enum
 */
public record DataType(
    TypeKind kind,
    int precision,
    int scale,
    @Nullable DataType element,
    ImmutableList<String> labels) {
  public static final DataType NULL = of(TypeKind.NULL, 1, 0);
  public static final DataType BOOLEAN = of(TypeKind.BOOLEAN, 1, 0);
  public static final DataType INTEGER = of(TypeKind.INTEGER, 32, 0);
  public static final DataType BIGINT = of(TypeKind.BIGINT, 64, 0);
  public static final DataType DOUBLE = of(TypeKind.DOUBLE, 53, 0);
  public static final DataType VARCHAR = of(TypeKind.VARCHAR, 1_000_000_000, 0);

  public static DataType of(TypeKind kind, int precision, int scale) {
    return new DataType(kind, precision, scale, null, ImmutableList.of());
  }

  public static DataType arrayOf(DataType element) {
    return new DataType(TypeKind.ARRAY, Limits.ARRAY_ELEMENTS, 0, element, ImmutableList.of());
  }
}
