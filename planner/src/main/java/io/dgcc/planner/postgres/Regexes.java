package io.dgcc.planner.postgres;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableMap;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.type.DataType;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** PostgreSQL's regular expressions, which are respelled as Java's and run by dgcc's functions. */
final class Regexes {
  private static final DataType TEXT = DataType.VARCHAR;
  private static final DataType INT = DataType.INTEGER;
  private static final Pattern IN_REPLACEMENT = Pattern.compile("\\\\[1-9&\\\\]?|\\$");
  private static final Pattern CLASS =
      Pattern.compile(
          "\\[:(alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit|word):]");
  private static final ImmutableMap<Character, String> ESCAPES =
      ImmutableMap.<Character, String>builder()
          .put('y', "\\b")
          .put('Y', "\\B")
          .put('m', "\\b(?=\\w)")
          .put('M', "\\b(?<=\\w)")
          .put('b', "\\x08")
          .put('B', "\\\\")
          .put('Z', "\\z")
          .build();

  private Regexes() {}

  static void addTo(Library library) {
    library.addInternal("REGEX", 1, 1, call -> pattern(call, call.argument(0)));
    library.add("REGEXP_REPLACE", 3, 4, Regexes::replace);
  }

  private static Expr pattern(Call call, Expr written) {
    call.expect(written, TEXT);
    return written instanceof Constant constant && constant.value() instanceof String text
        ? new Constant(TEXT, respelled(text))
        : call.with(written).strict(TEXT, a -> respelled(a.text(0)));
  }

  /** A dot takes a line break too, a dollar is only the very end, and brackets do not nest. */
  private static String respelled(String pattern) {
    StringBuilder out = new StringBuilder("(?s)");
    Matcher named = CLASS.matcher(pattern);
    int firstInClass = -1;
    int at = 0;
    while (at < pattern.length()) {
      char c = pattern.charAt(at++);
      if (c == '\\' && at < pattern.length()) {
        char escape = pattern.charAt(at++);
        out.append(ESCAPES.getOrDefault(escape, "\\" + escape));
      } else if (firstInClass < 0) {
        out.append(c == '$' ? "\\z" : String.valueOf(c));
        firstInClass = c != '[' ? -1 : pattern.startsWith("^", at) ? at + 1 : at;
      } else if (named.region(at - 1, pattern.length()).lookingAt()) {
        String name = named.group(1);
        out.append(name.equals("word") ? "\\w" : "\\p{Is" + name + "}");
        at = named.end();
      } else if (c == ']' && at - 1 > firstInClass) {
        out.append(c);
        firstInClass = -1;
      } else {
        out.append("[]&".indexOf(c) >= 0 ? "\\" : "").append(c);
      }
    }
    return out.toString();
  }

  /** What the first group matches, or else the whole pattern. */
  static Expr substring(Call call) {
    Expr pattern = pattern(call, call.argument(1));
    Expr group = call.with(pattern).strict(INT, a -> hasGroup(a.text(0)) ? 1L : 0L);
    Expr one = new Constant(INT, 1L);
    return call.with(call.argument(0), pattern, one, one, new Constant(TEXT, "c"), group)
        .own("REGEXP_SUBSTR");
  }

  private static boolean hasGroup(String pattern) {
    try {
      return pattern.length() <= Limits.PATTERN_LENGTH
          && Pattern.compile(pattern).matcher("").groupCount() > 0;
    } catch (PatternSyntaxException reportedByTheSearch) {
      return false;
    }
  }

  /** Without the flag g the pattern also takes the rest of the text, so that it matches once. */
  private static Expr replace(Call call) {
    Expr flags = call.size() > 3 ? call.argument(3) : new Constant(TEXT, "");
    return call.with(
            call.argument(0),
            call.with(pattern(call, call.argument(1)), flags)
                .strict(
                    TEXT, a -> isGlobal(a) ? a.text(0) : "(?:" + a.text(0) + ")(?<rest>(?s:.*))"),
            call.with(call.argument(2), flags).strict(TEXT, Regexes::replacement),
            call.with(flags).strict(TEXT, a -> a.text(0).contains("i") ? "i" : "c"))
        .own("REGEXP_REPLACE");
  }

  private static boolean isGlobal(Operands a) {
    if (!CharMatcher.anyOf("gic").matchesAllOf(a.text(1))) {
      throw DbException.unsupported("A flag of regexp_replace other than g, i and c");
    }
    return a.text(1).contains("g");
  }

  private static String replacement(Operands a) {
    boolean global = isGlobal(a);
    String text =
        IN_REPLACEMENT
            .matcher(a.text(0))
            .replaceAll(
                found -> {
                  char last = found.group().charAt(found.group().length() - 1);
                  if (last == '&' && !global) {
                    throw DbException.unsupported("\\& without the flag g");
                  }
                  boolean group = last != '\\' && last != '$';
                  return Matcher.quoteReplacement(
                      group ? "$" + (last == '&' ? '0' : last) : "\\" + last);
                });
    return global ? text : text + "${rest}";
  }
}
