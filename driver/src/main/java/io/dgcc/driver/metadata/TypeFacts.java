package io.dgcc.driver.metadata;

import io.dgcc.storage.error.Limits;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.TypeNames;
import java.sql.DatabaseMetaData;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What the listings say of a type. Null is "does not apply". */
final class TypeFacts {
  private TypeFacts() {}

  static @Nullable Integer radix(DataType type) {
    return !type.kind().isNumeric() ? null : type.kind().isDecimal() ? (Integer) 10 : (Integer) 2;
  }

  static @Nullable Integer octetLength(DataType type) {
    return type.kind().isText() || type.kind().isBinary() ? type.precision() : null;
  }

  static Listing all() {
    Listing types =
        new Listing(
            "TYPE_NAME DATA_TYPE:i PRECISION:i LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE:s "
                + "CASE_SENSITIVE:b SEARCHABLE:s UNSIGNED_ATTRIBUTE:b FIXED_PREC_SCALE:b AUTO_INCREMENT:b LOCAL_TYPE_NAME "
                + "MINIMUM_SCALE:s MAXIMUM_SCALE:s SQL_DATA_TYPE:i SQL_DATETIME_SUB:i NUM_PREC_RADIX:i");
    for (String name :
        List.of(
            "BOOLEAN",
            "TINYINT",
            "SMALLINT",
            "INTEGER",
            "BIGINT",
            "NUMERIC",
            "DECIMAL",
            "DECFLOAT",
            "REAL",
            "DOUBLE",
            "CHAR",
            "VARCHAR",
            "VARCHAR_IGNORECASE",
            "CLOB",
            "BINARY",
            "VARBINARY",
            "BLOB",
            "DATE",
            "TIME",
            "TIME WITH TIME ZONE",
            "TIMESTAMP",
            "TIMESTAMP WITH TIME ZONE",
            "UUID",
            "JSON",
            "ENUM")) {
      DataType type = TypeNames.resolve(name, null, null, List.of("label"));
      add(types, type.kind() == TypeKind.ENUM ? name : type.typeName(), type);
    }
    for (IntervalFields fields : IntervalFields.values()) {
      DataType type = DataType.interval(fields);
      add(types, type.typeName(), type);
    }
    add(types, "ARRAY", DataType.arrayOf(DataType.NULL));
    return types.sortedBy("DATA_TYPE");
  }

  private static void add(Listing types, String name, DataType type) {
    TypeKind kind = type.kind();
    boolean sized = kind.isText() || kind.isBinary();
    boolean fractional = kind.isDateTime() && kind != TypeKind.DATE;
    boolean seconds = fractional || (kind == TypeKind.INTERVAL && name.endsWith("SECOND"));
    String prefix =
        switch (kind) {
          case UUID, JSON -> name + " '";
          case INTERVAL -> "INTERVAL '";
          case ARRAY -> "ARRAY[";
          case ENUM -> "'";
          default ->
              kind.isBinary() ? "X'" : kind.isDateTime() ? name + " '" : kind.isText() ? "'" : null;
        };
    String suffix =
        switch (kind) {
          case INTERVAL -> name.replace("INTERVAL", "'");
          case ARRAY -> "]";
          default -> prefix == null ? null : "'";
        };
    String parameters =
        sized
            ? "LENGTH"
            : fractional
                ? "SCALE"
                : switch (kind) {
                  case DECIMAL -> "PRECISION,SCALE";
                  case DECFLOAT -> "PRECISION";
                  case INTERVAL -> seconds ? "PRECISION,SCALE" : "PRECISION";
                  case ENUM -> "ELEMENT [,...]";
                  default -> null;
                };
    types.add(
        name,
        type.jdbcType(),
        sized
            ? Limits.VALUE_LENGTH
            : fractional ? DataType.dateTime(kind, 9).precision() : type.precision(),
        prefix,
        suffix,
        parameters,
        DatabaseMetaData.typeNullable,
        kind.isText() && kind != TypeKind.VARCHAR_IGNORECASE,
        DatabaseMetaData.typeSearchable,
        !kind.isNumeric(),
        kind == TypeKind.DECIMAL,
        kind.isInteger(),
        name,
        0,
        kind == TypeKind.DECIMAL ? Short.MAX_VALUE : seconds ? 9 : 0,
        null,
        null,
        radix(type));
  }
}
