package io.dgcc.parser.ast;

import java.util.List;
import java.util.OptionalInt;
import java.util.StringJoiner;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * A type as written.
 *
 * @param schema the schema before the name of a domain, if one is written
 * @param name upper-case words with single spaces and without arguments, such as {@code TIMESTAMP
 *     WITH TIME ZONE} or {@code INTERVAL DAY TO SECOND}
 * @param precision the first number in parentheses, with any K, M or G multiplied out and capped at
 *     {@link Long#MAX_VALUE}
 * @param scale the second number; of an interval, the digits of a second's fraction
 * @param arrayLengths for each {@code ARRAY[n]} or {@code []} that follows, the n if it has one
 */
public record TypeName(
    SqlParserPos pos,
    @Nullable String schema,
    String name,
    @Nullable Long precision,
    @Nullable Integer scale,
    List<String> enumLabels,
    List<OptionalInt> arrayLengths,
    List<Field> fields) {
  /** A field of a ROW type. */
  public record Field(String name, TypeName type) {
    @Override
    public String toString() {
      return '"' + name.replace("\"", "\"\"") + "\" " + type;
    }
  }

  /** A type that is no row. */
  public TypeName(
      SqlParserPos pos,
      @Nullable String schema,
      String name,
      @Nullable Long precision,
      @Nullable Integer scale,
      List<String> enumLabels,
      List<OptionalInt> arrayLengths) {
    this(pos, schema, name, precision, scale, enumLabels, arrayLengths, List.of());
  }

  private static final long WIDEST_INTERVAL = 18;

  /** A type that is only a name. */
  public static TypeName of(SqlParserPos pos, String name) {
    return new TypeName(pos, null, name, null, null, List.of(), List.of());
  }

  /** An interval that holds any amount, unless it was written with a precision. */
  public TypeName widest() {
    return precision != null
        ? this
        : new TypeName(pos, schema, name, WIDEST_INTERVAL, scale, enumLabels, arrayLengths);
  }

  /** The type as SQL. */
  @Override
  public String toString() {
    StringBuilder sql = new StringBuilder(schema == null ? "" : schema + ".").append(elementSql());
    for (OptionalInt length : arrayLengths) {
      sql.append(length.isEmpty() ? " ARRAY" : " ARRAY[" + length.getAsInt() + "]");
    }
    return sql.toString();
  }

  private String elementSql() {
    if (name.contains(" TO ")) {
      return (precision == null ? name : name.replace(" TO ", "(" + precision + ") TO "))
          + (scale == null ? "" : "(" + scale + ")");
    }
    StringJoiner arguments = new StringJoiner(", ", "(", ")").setEmptyValue("");
    if (precision != null) {
      arguments.add(precision.toString());
    }
    if (scale != null) {
      arguments.add(scale.toString());
    }
    for (String label : enumLabels) {
      arguments.add(TextLiteral.quote(label));
    }
    fields.forEach(field -> arguments.add(field.toString()));
    int zone = name.indexOf(" WITH");
    int split = zone < 0 ? name.length() : zone;
    return name.substring(0, split) + arguments + name.substring(split);
  }
}
