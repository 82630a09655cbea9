package io.dgcc.planner.postgres;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.TypeKind;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * PostgreSQL's types that dgcc's map to, with the OIDs that clients know them by. A type that only
 * the catalogue has is one of dgcc's with its name for a label, so it holds the same Java class.
 */
public enum PgType {
  BOOL(16, 1000, 1, 'B', "boolean"),
  BYTEA(17, 1001, -1, 'U', "bytea"),
  CHAR(18, 1002, 1, 'Z', "\"char\""),
  NAME(19, 1003, 64, 'S', "name"),
  INT8(20, 1016, 8, 'N', "bigint"),
  INT2(21, 1005, 2, 'N', "smallint"),
  INT2VECTOR(22, 1006, -1, 'A', "int2vector"),
  INT4(23, 1007, 4, 'N', "integer"),
  REGPROC(24, 1008, 4, 'N', "regproc"),
  TEXT(25, 1009, -1, 'S', "text"),
  OID(26, 1028, 4, 'N', "oid"),
  OIDVECTOR(30, 1013, -1, 'A', "oidvector"),
  JSON(114, 199, -1, 'U', "json"),
  FLOAT4(700, 1021, 4, 'N', "real"),
  FLOAT8(701, 1022, 8, 'N', "double precision"),
  UNKNOWN(705, 0, -2, 'X', "unknown"),
  BPCHAR(1042, 1014, -1, 'S', "character"),
  VARCHAR(1043, 1015, -1, 'S', "character varying"),
  DATE(1082, 1182, 4, 'D', "date"),
  TIME(1083, 1183, 8, 'D', "time without time zone"),
  TIMESTAMP(1114, 1115, 8, 'D', "timestamp without time zone"),
  TIMESTAMPTZ(1184, 1185, 8, 'D', "timestamp with time zone"),
  INTERVAL(1186, 1187, 16, 'T', "interval"),
  TIMETZ(1266, 1270, 12, 'D', "time with time zone"),
  NUMERIC(1700, 1231, -1, 'N', "numeric"),
  REGPROCEDURE(2202, 2207, 4, 'N', "regprocedure"),
  REGCLASS(2205, 2210, 4, 'N', "regclass"),
  REGTYPE(2206, 2211, 4, 'N', "regtype"),
  VOID(2278, 0, 4, 'P', "void"),
  TRIGGER(2279, 0, 4, 'P', "trigger"),
  UUID(2950, 2951, 16, 'U', "uuid"),
  JSONB(3802, 3807, -1, 'U', "jsonb"),
  REGNAMESPACE(4089, 4090, 4, 'N', "regnamespace"),
  REGROLE(4096, 4097, 4, 'N', "regrole");

  /** What a modifier adds to a length. */
  static final int HEADER_BYTES = 4;

  private static final int MOST_DIGITS = 1_000;
  private static final int MOST_LENGTH = 10 << 20;
  private static final int SECOND_DIGITS = 6;
  private static final Map<String, PgType> BY_NAME = new HashMap<>();
  private static final Map<Integer, PgType> BY_OID = new HashMap<>();

  static {
    for (PgType type : values()) {
      BY_NAME.put(type.name(), type);
      BY_NAME.put(type.sqlName.toUpperCase(Locale.ROOT), type);
      BY_OID.put(type.oid, type);
      BY_OID.put(type.arrayOid == 0 ? type.oid : type.arrayOid, type);
    }
    BY_NAME.putAll(
        Map.of(
            "CHAR",
            BPCHAR,
            "CHAR VARYING",
            VARCHAR,
            "INT",
            INT4,
            "DECIMAL",
            NUMERIC,
            "DEC",
            NUMERIC,
            "FLOAT",
            FLOAT8));
  }

  private final int oid;
  private final int arrayOid;
  private final int length;
  private final char category;
  private final String sqlName;

  PgType(int oid, int arrayOid, int length, char category, String sqlName) {
    this.oid = oid;
    this.arrayOid = arrayOid;
    this.length = length;
    this.category = category;
    this.sqlName = sqlName;
  }

  public int oid() {
    return oid;
  }

  /** The OID of an array of these, or 0 if there is none. */
  public int arrayOid() {
    return arrayOid;
  }

  /** The bytes of a value, or less than zero if they vary. */
  public int length() {
    return length;
  }

  char category() {
    return category;
  }

  /** The standard's name, such as {@code integer}. */
  String sqlName() {
    return sqlName;
  }

  /** The name in {@code pg_type}, such as {@code int4}. */
  String ownName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether a value is an OID whose text is its object's name. */
  public boolean isReference() {
    return name().startsWith("REG");
  }

  boolean isVector() {
    return category == 'A';
  }

  /** Whether dgcc has no such type of its own. */
  public boolean isOfCatalog() {
    return isReference()
        || isVector()
        || this == CHAR
        || this == NAME
        || this == OID
        || this == VOID;
  }

  /** dgcc's type that holds all of its values. */
  public DataType dataType() {
    return switch (this) {
      case BOOL -> DataType.BOOLEAN;
      case BYTEA -> DataType.VARBINARY;
      case INT2 -> DataType.SMALLINT;
      case INT4 -> DataType.INTEGER;
      case INT8 -> DataType.BIGINT;
      case FLOAT4 -> DataType.REAL;
      case FLOAT8 -> DataType.DOUBLE;
      case NUMERIC -> DataType.ANY_DECIMAL;
      case TEXT, VARCHAR, BPCHAR, UNKNOWN, TRIGGER -> DataType.VARCHAR;
      case JSON, JSONB -> DataType.JSON;
      case TIMETZ -> DataType.dateTime(TypeKind.TIME_TZ, SECOND_DIGITS);
      case DATE -> DataType.DATE;
      case TIME -> DataType.dateTime(TypeKind.TIME, SECOND_DIGITS);
      case TIMESTAMP -> DataType.TIMESTAMP;
      case TIMESTAMPTZ -> DataType.TIMESTAMP_TZ;
      case INTERVAL -> DataType.interval(IntervalFields.DAY_TO_SECOND);
      case UUID -> DataType.UUID;
      case CHAR, NAME, VOID -> labelled(DataType.VARCHAR);
      case INT2VECTOR -> labelled(DataType.arrayOf(DataType.SMALLINT));
      case OIDVECTOR -> labelled(DataType.arrayOf(OID.dataType()));
      case OID, REGPROC, REGPROCEDURE, REGCLASS, REGTYPE, REGNAMESPACE, REGROLE ->
          labelled(DataType.BIGINT);
    };
  }

  private DataType labelled(DataType type) {
    return new DataType(type.kind(), type.precision(), 0, type.element(), ImmutableList.of(name()));
  }

  /** The type of a name in upper case, with single spaces between its words, if there is one. */
  public static @Nullable PgType named(String name) {
    return BY_NAME.get(name);
  }

  /** The constant of this name, if there is one. */
  static @Nullable PgType exactly(String name) {
    return name.equals(CHAR.name()) ? CHAR : named(name);
  }

  /** The type with this OID, or whose arrays have it. */
  static @Nullable PgType withOid(long oid) {
    return oid == (int) oid ? BY_OID.get((int) oid) : null;
  }

  /** dgcc's type for an OID, which may be that of an array, if it is known. */
  public static @Nullable DataType typeOf(int oid) {
    PgType type = withOid(oid);
    return type == null
        ? null
        : type.oid == oid ? type.dataType() : DataType.arrayOf(type.dataType());
  }

  /** The type of a value, or of the innermost elements of an array. */
  public static PgType of(DataType type) {
    PgType labelled =
        type.labels().size() == 1 && type.kind() != TypeKind.ENUM
            ? exactly(type.labels().get(0))
            : null;
    if (labelled != null && labelled.isOfCatalog()) {
      return labelled;
    }
    return switch (type.kind()) {
      case BOOLEAN -> BOOL;
      case TINYINT, SMALLINT -> INT2;
      case INTEGER -> INT4;
      case BIGINT -> INT8;
      case DECIMAL, DECFLOAT -> NUMERIC;
      case REAL -> FLOAT4;
      case DOUBLE -> FLOAT8;
      case CHAR -> BPCHAR;
      case VARCHAR, VARCHAR_IGNORECASE -> type.precision() > MOST_LENGTH ? TEXT : VARCHAR;
      case BINARY, VARBINARY, BLOB -> BYTEA;
      case DATE -> DATE;
      case TIME -> TIME;
      case TIMESTAMP -> TIMESTAMP;
      case TIMESTAMP_TZ -> TIMESTAMPTZ;
      case UUID -> UUID;
      case INTERVAL -> INTERVAL;
      case ARRAY -> of(type.elementType());
      case JSON -> JSON;
      case TIME_TZ -> TIMETZ;
      default -> TEXT;
    };
  }

  private static boolean isArray(DataType type) {
    return type.kind() == TypeKind.ARRAY && !(of(type).isVector() && !type.labels().isEmpty());
  }

  public static int oidOf(DataType type) {
    return isArray(type) ? of(type).arrayOid : of(type).oid;
  }

  public static int lengthOf(DataType type) {
    return isArray(type) ? -1 : of(type).length;
  }

  /**
   * The length, or the precision and scale, that a column of this type was declared with, or -1.
   */
  public static int modifierOf(DataType type) {
    if (type.kind() == TypeKind.ARRAY) {
      return modifierOf(type.elementType());
    }
    return switch (of(type)) {
      case BPCHAR, VARCHAR -> type.precision() + HEADER_BYTES;
      case NUMERIC ->
          type.kind() == TypeKind.DECFLOAT || type.precision() > MOST_DIGITS
              ? -1
              : (type.precision() << Short.SIZE | type.scale()) + HEADER_BYTES;
      case TIME, TIMETZ, TIMESTAMP, TIMESTAMPTZ -> type.scale() < SECOND_DIGITS ? type.scale() : -1;
      default -> -1;
    };
  }

  /** The type as a declaration spells it. */
  String toSql(int modifier) {
    int size = modifier - HEADER_BYTES;
    return modifier < 0
        ? sqlName
        : switch (this) {
          case BPCHAR, VARCHAR -> sqlName + "(" + size + ")";
          case NUMERIC -> sqlName + "(" + (size >> Short.SIZE) + "," + (short) size + ")";
          case TIME, TIMETZ, TIMESTAMP, TIMESTAMPTZ ->
              sqlName.replaceFirst(" ", "(" + modifier + ") ");
          default -> sqlName;
        };
  }

  static String toSql(DataType type, boolean sized) {
    return of(type).toSql(sized ? modifierOf(type) : -1) + (isArray(type) ? "[]" : "");
  }
}
