package io.dgcc.parser.ast;

import java.util.List;
import java.util.StringJoiner;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * A type as written.
 *
 * @param name upper-case words with single spaces and without arguments, such as {@code TIMESTAMP
 *     WITH TIME ZONE} or {@code INTERVAL DAY TO SECOND}
 * @param precision the first number in parentheses, with any K, M or G multiplied out and capped at
 *     {@link Integer#MAX_VALUE}
 * @param scale the second number; of an interval, the digits of a second's fraction
 * @param arrayDepth how many times {@code ARRAY} or {@code []} follows
 * @param arrayLength the n of the last {@code ARRAY[n]}
 */
public record TypeName(
    SqlParserPos pos,
    String name,
    @Nullable Integer precision,
    @Nullable Integer scale,
    List<String> enumLabels,
    int arrayDepth,
    @Nullable Integer arrayLength) {

  /** A type that is only a name. */
  public static TypeName of(SqlParserPos pos, String name) {
    return new TypeName(pos, name, null, null, List.of(), 0, null);
  }

  /** The type as SQL. */
  @Override
  public String toString() {
    return elementSql()
        + " ARRAY".repeat(arrayDepth)
        + (arrayLength == null ? "" : "[" + arrayLength + "]");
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
    int zone = name.indexOf(" WITH");
    int split = zone < 0 ? name.length() : zone;
    return name.substring(0, split) + arguments + name.substring(split);
  }
}
