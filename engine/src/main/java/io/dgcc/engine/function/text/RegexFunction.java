package io.dgcc.engine.function.text;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import java.security.Signature;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The functions on Java's regular expressions. */
public enum RegexFunction implements Builtin {
  REGEXP_LIKE(2, 3),
  REGEXP_MATCHES(2, 2),
  REGEXP_REPLACE(3, 4),
  REGEXP_SUBSTR(2, 6, "REGEXP_SUBSTRING");

  private final Signature signature;

  RegexFunction(int least, int most, String... aliases) {
    signature = new Signature(least, most, aliases);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    boolean firstUnlessGlobal = this == REGEXP_REPLACE && call.inPostgresMode();
    boolean backslashes = call.inPostgresMode() || call.inMySqlMode();
    Regex regex = new Regex(flags(call), firstUnlessGlobal);
    return switch (this) {
      case REGEXP_LIKE -> call.strict(DataType.BOOLEAN, a -> regex.run(a, 2, Matcher::find));
      case REGEXP_MATCHES -> call.strict(DataType.BOOLEAN, a -> regex.run(a, 2, Matcher::matches));
      case REGEXP_REPLACE ->
          call.strict(
              DataType.VARCHAR,
              a ->
                  regex.run(
                      a,
                      3,
                      matcher ->
                          replace(
                              matcher,
                              a.text(0),
                              backslashes ? withDollars(a.text(2)) : a.text(2),
                              !firstUnlessGlobal || (a.has(3) && a.text(3).contains("g")))));
      case REGEXP_SUBSTR ->
          call.lenient(
              DataType.VARCHAR,
              a -> hasAllButFlags(a) ? regex.run(a, 4, matcher -> find(matcher, a)) : null);
    };
  }

  /**
   * As in H2, the operator follows its operand's type, but knows the case of ASCII letters only.
   */
  private static int flags(Application call) {
    if (!call.name().equals("~") || call.replaysV1()) {
      return Pattern.UNICODE_CASE;
    }
    return call.kind(0) == TypeKind.VARCHAR_IGNORECASE ? Pattern.CASE_INSENSITIVE : 0;
  }

  private static boolean hasAllButFlags(Operands a) {
    return IntStream.range(0, a.size()).allMatch(i -> i == 4 || a.has(i));
  }

  /** A replacement that refers to groups with backslashes, as Java spells it. */
  private static String withDollars(String replacement) {
    StringBuilder result = new StringBuilder();
    int at = 0;
    while (at < replacement.length()) {
      char next = replacement.charAt(at++);
      if (next == '\\' && at < replacement.length()) {
        next = replacement.charAt(at++);
        result.append(next >= '0' && next <= '9' ? '$' : '\\');
      } else if (next == '$') {
        result.append('\\');
      }
      result.append(next);
    }
    return result.toString();
  }

  private static String replace(Matcher matcher, String text, String replacement, boolean all) {
    long references = replacement.chars().filter(c -> c == '$').count();
    StringBuilder result = new StringBuilder();
    try {
      for (boolean found = matcher.find(); found; found = all && matcher.find()) {
        Conversions.checkLength(result.length() + references * longestGroup(matcher));
        matcher.appendReplacement(result, replacement);
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw SqlState.INVALID_ESCAPE.error(
          "Cannot replace in "
              + Literals.excerpt(text)
              + " with "
              + Literals.excerpt(replacement)
              + ": "
              + e.getMessage(),
          e);
    }
    return TextFunction.checked(matcher.appendTail(result).toString());
  }

  private static int longestGroup(Matcher matcher) {
    int longest = 0;
    for (int group = 0; group <= matcher.groupCount(); group++) {
      longest = Math.max(longest, matcher.end(group) - matcher.start(group));
    }
    return longest;
  }

  private static @Nullable String find(Matcher matcher, Operands a) {
    long from = a.has(2) ? a.integer(2) - 1L : 0;
    int occurrence = a.has(3) ? a.integer(3) : 1;
    int group = a.has(5) ? a.integer(5) : 0;
    boolean found = from >= 0 && from <= matcher.regionEnd() && matcher.find((int) from);
    for (int i = 1; found && i < occurrence; i++) {
      found = matcher.find();
    }
    return found && group >= 0 && group <= matcher.groupCount() ? matcher.group(group) : null;
  }
}
