package io.dgcc.engine.function.format;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.security.Signature;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The functions of H2's modes for PostgreSQL and MySQL. They are there in every mode, so that
 * stored SQL outlives a change of mode.
 */
public enum ModeFunction implements Builtin {
  ARRAY_TO_STRING(2, 3),
  DATE(1, 1),
  FROM_UNIXTIME(1, 2);

  private static final String DEFAULT_FORMAT = "%Y-%m-%d %T";

  private final Signature signature;

  ModeFunction(int least, int most) {
    signature = new Signature(least, most);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    if (this == ARRAY_TO_STRING
        && call.kind(0) != TypeKind.ARRAY
        && call.kind(0) != TypeKind.NULL) {
      throw call.wrongType(0);
    }
    return switch (this) {
      case ARRAY_TO_STRING ->
          call.lenient(
              DataType.VARCHAR,
              a -> a.has(0) && a.has(1) ? join(a, call.type(0).elementType()) : null);
      case DATE -> call.strict(DataType.DATE, a -> date(a, call.kind(0)));
      case FROM_UNIXTIME -> call.strict(DataType.VARCHAR, ModeFunction::fromUnixTime);
    };
  }

  private static String join(Operands a, DataType type) {
    StringJoiner text = new StringJoiner(a.text(1));
    for (Object element : a.array(0)) {
      if (element != null || a.has(2)) {
        text.add(
            element == null
                ? a.text(2)
                : (String) a.frame().coerce(element, type, DataType.VARCHAR));
      }
      Conversions.checkLength(text.length());
    }
    return text.toString();
  }

  /** Null for what is no date. */
  private static @Nullable Object date(Operands a, TypeKind kind) {
    try {
      return kind.isText()
          ? LocalDate.from((LocalDateTime) a.as(0, DataType.TIMESTAMP))
          : a.as(0, DataType.DATE);
    } catch (DbException failure) {
      if (failure.is(SqlState.INVALID_DATETIME) || failure.is(SqlState.CONVERSION_FAILED)) {
        return null;
      }
      throw failure;
    }
  }

  private static String fromUnixTime(Operands a) {
    String format = a.has(1) ? FormatFunction.pattern(a) : DEFAULT_FORMAT;
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder();
    int at = 0;
    while (at < format.length()) {
      char next = format.charAt(at++);
      if (next == '%' && at < format.length()) {
        builder.appendPattern(pattern(format.charAt(at++)));
      } else {
        builder.appendLiteral(next);
      }
    }
    return builder
        .toFormatter(Locale.US)
        .format(Instant.ofEpochSecond(a.integer(0)).atZone(a.frame().zone()));
  }

  /** Java's pattern for one of MySQL's. */
  private static String pattern(char letter) {
    return switch (letter) {
      case 'a' -> "EEE";
      case 'b' -> "MMM";
      case 'c', 'm' -> "MM";
      case 'd' -> "dd";
      case 'e' -> "d";
      case 'H' -> "HH";
      case 'h', 'I' -> "hh";
      case 'i' -> "mm";
      case 'j' -> "DDD";
      case 'k' -> "H";
      case 'l' -> "h";
      case 'M' -> "MMMM";
      case 'p' -> "a";
      case 'r' -> "hh:mm:ss a";
      case 'S', 's' -> "ss";
      case 'T' -> "HH:mm:ss";
      case 'W' -> "EEEE";
      case 'Y' -> "uuuu";
      case 'y' -> "uu";
      case '%' -> "%";
      default -> throw DbException.unsupported("The date format element %" + letter);
    };
  }
}
