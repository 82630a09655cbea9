package io.dgcc.storage.type;

/** The kinds of SQL type, each with the one Java class that holds its values. */
public enum TypeKind {
  /** The type of a bare NULL, and of a parameter that has no value yet. */
  NULL,
  /** {@code Boolean}. */
  BOOLEAN,
  /** {@code Long}, as are the other three integers. */
  TINYINT,
  SMALLINT,
  INTEGER,
  BIGINT,
  /** {@code BigDecimal}. Once assigned to a column or variable, it has exactly the type's scale. */
  DECIMAL,
  /** {@code BigDecimal} without trailing zeros. */
  DECFLOAT,
  /** {@code Float}, never -0.0. */
  REAL,
  /** {@code Double}, never -0.0. */
  DOUBLE,
  /** {@code String}, padded with spaces; trailing spaces do not count in comparisons. */
  CHAR,
  /** {@code String}, ordered by UTF-16 code unit. */
  VARCHAR,
  /** {@code String}, ordered as {@code String.CASE_INSENSITIVE_ORDER}. */
  VARCHAR_IGNORECASE,
  /** {@code String}. */
  CLOB,
  /** {@code byte[]}, padded with zeros and never changed once made. */
  BINARY,
  /** {@code byte[]}, ordered as unsigned bytes. */
  VARBINARY,
  /** {@code byte[]}. */
  BLOB,
  /** {@code LocalDate}. */
  DATE,
  /** {@code LocalTime}. */
  TIME,
  /** {@code OffsetTime}, compared as an instant of one day. */
  TIME_TZ,
  /** {@code LocalDateTime}. */
  TIMESTAMP,
  /** {@code OffsetDateTime}, compared as an instant. */
  TIMESTAMP_TZ,
  /** {@code UUID}, ordered as 16 unsigned bytes. */
  UUID,
  /** {@code String}: one of the type's labels, ordered by its place among them. */
  ENUM,
  /** {@link Interval}. */
  INTERVAL,
  /** {@link Json}. */
  JSON,
  /** {@code Object[]} of the element type's values, never changed once made. */
  ARRAY,
  /** {@link RowValue}. */
  ROW;

  public boolean isInteger() {
    return this == TINYINT || this == SMALLINT || this == INTEGER || this == BIGINT;
  }

  public boolean isNumeric() {
    return isInteger() || this == DECIMAL || this == DECFLOAT || this == REAL || this == DOUBLE;
  }

  /** Whether values are {@code BigDecimal}. */
  public boolean isDecimal() {
    return this == DECIMAL || this == DECFLOAT;
  }

  public boolean isApproximate() {
    return this == REAL || this == DOUBLE;
  }

  public boolean isDateTime() {
    return this == DATE || isTimeOfDay() || this == TIMESTAMP || this == TIMESTAMP_TZ;
  }

  /** Whether values have a time and no date. */
  public boolean isTimeOfDay() {
    return this == TIME || this == TIME_TZ;
  }

  /** Whether a value that is not null may still hold a null. */
  public boolean hasParts() {
    return this == ARRAY || this == ROW;
  }

  public boolean isText() {
    return this == CHAR || this == VARCHAR || this == VARCHAR_IGNORECASE || this == CLOB;
  }

  public boolean isBinary() {
    return this == BINARY || this == VARBINARY || this == BLOB;
  }
}
