package io.dgcc.planner.system;

import com.google.common.base.Strings;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Declaration;
import io.dgcc.storage.type.TypeKind;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row of a {@link Listing}, by the names of its columns. What is not set is NULL. */
final class Facts {
  static final String LENGTHS = " CHARACTER_MAXIMUM_LENGTH:BIGINT CHARACTER_OCTET_LENGTH:BIGINT ";
  static final String CHARACTERS = " CHARACTER_SET_* COLLATION_* ";
  static final String DIGITS =
      " NUMERIC_PRECISION:INT NUMERIC_PRECISION_RADIX:INT NUMERIC_SCALE:INT ";
  static final String TIMES = " DATETIME_PRECISION:INT INTERVAL_TYPE INTERVAL_PRECISION:INT ";
  static final String IDENTIFIER = " MAXIMUM_CARDINALITY:INT DTD_IDENTIFIER ";
  static final String DECLARED =
      " DECLARED_DATA_TYPE DECLARED_NUMERIC_PRECISION:INT DECLARED_NUMERIC_SCALE:INT ";
  static final String GEOMETRY = " GEOMETRY_TYPE GEOMETRY_SRID:INT ";

  /** The columns with which most listings start to describe a type. */
  static final String TYPE = " DATA_TYPE" + LENGTHS + CHARACTERS + DIGITS + TIMES;

  private final Map<String, @Nullable Object> values = new HashMap<>();

  Facts set(String column, @Nullable Object value) {
    values.put(column, value instanceof Integer number ? Long.valueOf(number) : value);
    return this;
  }

  /** An empty comment is none. */
  Facts remarks(@Nullable String comment, Selection selection) {
    return set("REMARKS", selection.isV1() ? comment : Strings.emptyToNull(comment));
  }

  Facts yesOrNo(String column, boolean value) {
    return set(column, value ? "YES" : "NO");
  }

  /** Sets the three columns that a layout writes as {@code prefix_*}. */
  Facts name(String prefix, String schema, @Nullable String name) {
    return set(prefix + "_CATALOG", InformationSchema.CATALOG_NAME)
        .set(prefix + "_SCHEMA", schema)
        .set(prefix + "_NAME", name);
  }

  Facts name(String prefix, QualifiedName name) {
    return name(prefix, name.schema(), name.name());
  }

  Facts type(DataType type) {
    TypeKind kind = type.kind();
    set(
        "DATA_TYPE",
        switch (kind) {
          case DECIMAL -> "NUMERIC";
          case ENUM, ARRAY, INTERVAL, ROW -> kind.name();
          default -> type.typeName();
        });
    if (kind.isText() || kind.isBinary() || kind == TypeKind.JSON) {
      long length =
          type.precision() == Integer.MAX_VALUE
              ? Objects.requireNonNullElse(type.declared().precision(), Long.MAX_VALUE)
              : type.precision();
      set("CHARACTER_MAXIMUM_LENGTH", length).set("CHARACTER_OCTET_LENGTH", length);
    }
    if (kind.isText()) {
      name("CHARACTER_SET", QualifiedName.PUBLIC, "Unicode")
          .name("COLLATION", QualifiedName.PUBLIC, "OFF");
    } else if (kind.isNumeric()) {
      set("NUMERIC_PRECISION", type.precision())
          .set("NUMERIC_PRECISION_RADIX", kind.isDecimal() ? 10 : 2);
      set("NUMERIC_SCALE", kind.isInteger() || kind == TypeKind.DECIMAL ? type.scale() : null);
      Declaration declared = type.declared();
      set("DECLARED_DATA_TYPE", declared.name())
          .set("DECLARED_NUMERIC_PRECISION", declared.precision())
          .set("DECLARED_NUMERIC_SCALE", declared.scale());
    } else if (kind == TypeKind.INTERVAL) {
      set("INTERVAL_TYPE", type.intervalFields().toString())
          .set("INTERVAL_PRECISION", type.precision())
          .set("DATETIME_PRECISION", type.scale());
    } else if (kind.isDateTime()) {
      set("DATETIME_PRECISION", type.scale());
    } else if (kind == TypeKind.ARRAY) {
      set("MAXIMUM_CARDINALITY", type.precision());
    }
    return this;
  }

  @Nullable Object[] values(List<Column> columns) {
    @Nullable Object[] row = new Object[columns.size()];
    Arrays.setAll(row, place -> values.get(columns.get(place).name()));
    return row;
  }

  /** The rows that a function makes of each item of a list and its position, from 1. */
  static <T> Stream<Facts> numbered(List<T> items, BiFunction<T, Integer, Facts> row) {
    return IntStream.range(0, items.size()).mapToObj(i -> row.apply(items.get(i), i + 1));
  }
}
