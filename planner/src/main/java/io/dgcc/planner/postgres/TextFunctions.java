package io.dgcc.planner.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Untyped;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** PostgreSQL's functions on text. Lengths and places count characters, and not UTF-16 units. */
final class TextFunctions {
  private static final DataType TEXT = DataType.VARCHAR;
  private static final DataType INT = DataType.INTEGER;
  private static final Pattern SPECIFIER =
      Pattern.compile("%(?:(\\d{1,4})\\$)?(.?)", Pattern.DOTALL);
  private static final int BASE64_LINE = 76;

  private TextFunctions() {}

  static void addTo(Library library) {
    library.add(
        "LENGTH CHAR_LENGTH CHARACTER_LENGTH",
        1,
        1,
        call ->
            call.kind(0).isBinary()
                ? Casts.cast(call.own("LENGTH"), INT)
                : unpadded(call).strict(INT, a -> length(a.text(0))));
    library.add("SUBSTRING SUBSTR", 2, 3, TextFunctions::substring);
    library.add("LEFT", 2, 2, call -> end(unpadded(call).taking(TEXT, INT), true));
    library.add("RIGHT", 2, 2, call -> end(unpadded(call).taking(TEXT, INT), false));
    library.add(
        "STRPOS",
        2,
        2,
        call -> Casts.cast(call.with(call.argument(1), call.argument(0)).own("LOCATE"), INT));
    library.add(
        "STARTS_WITH",
        2,
        2,
        call -> call.strict(DataType.BOOLEAN, a -> a.text(0).startsWith(a.text(1))));
    library.add(
        "SPLIT_PART", 3, 3, call -> call.taking(TEXT, TEXT, INT).strict(TEXT, TextFunctions::part));
    library.add("INITCAP", 1, 1, call -> call.strict(TEXT, a -> capitalized(a.text(0))));
    library.add("QUOTE_IDENT", 1, 1, call -> call.strict(TEXT, a -> PgNames.quote(a.text(0))));
    library.add(
        "QUOTE_LITERAL", 1, 1, call -> unpadded(call).strict(TEXT, a -> Literals.quote(a.text(0))));
    library.add(
        "QUOTE_NULLABLE",
        1,
        1,
        call -> unpadded(call).lenient(TEXT, a -> a.has(0) ? Literals.quote(a.text(0)) : "NULL"));
    library.add(
        "FORMAT",
        1,
        Library.MANY,
        call -> call.lenient(TEXT, a -> a.has(0) ? format(call, a) : null));
    library.addInternal("JOINED", 2, Library.MANY, TextFunctions::joined);
    library.add(
        "CONCAT",
        1,
        Library.MANY,
        call ->
            shown(
                    call.with(
                        Lists.asList(
                            new Constant(TEXT, ""), call.arguments().toArray(Expr[]::new))))
                .own("CONCAT"));
    library.add("CONCAT_WS", 2, Library.MANY, call -> shown(call).own("CONCAT_WS"));
    library.add(
        "LPAD RPAD",
        2,
        3,
        call ->
            unpadded(call).taking(TEXT, INT).strict(TEXT, a -> pad(a, call.name().equals("LPAD"))));
    library.add("TRANSLATE", 3, 3, call -> call.strict(TEXT, TextFunctions::translate));
    library.add(
        "ASCII",
        1,
        1,
        call -> call.strict(INT, a -> (long) a.text(0).codePoints().findFirst().orElse(0)));
    library.add(
        "MD5",
        1,
        1,
        call ->
            call.with(call.with(new Constant(TEXT, "MD5"), call.argument(0)).own("HASH"))
                .strict(TEXT, a -> HexFormat.of().formatHex(a.bytes(0))));
    library.add(
        "ENCODE",
        2,
        2,
        call -> call.taking(DataType.VARBINARY).strict(TEXT, TextFunctions::encode));
    library.add(
        "DECODE",
        2,
        Library.MANY,
        call ->
            call.size() > 2
                ? call.own("DECODE")
                : call.strict(DataType.VARBINARY, TextFunctions::decode));
  }

  private static Call unpadded(Call call) {
    List<Expr> arguments = new ArrayList<>(call.arguments());
    arguments.set(0, CastFunctions.text(call, call.argument(0)));
    return call.with(arguments);
  }

  /** A chain of {@code ||}. */
  private static Expr joined(Call call) {
    if (Iterables.any(call.arguments(), value -> value.type().kind() == TypeKind.JSON)) {
      throw DbException.unsupported("Joining JSON with ||");
    } else if (Iterables.any(call.arguments(), value -> value.type().kind() == TypeKind.ARRAY)) {
      return ArrayFunctions.cat(call);
    }
    return Iterables.any(call.arguments(), value -> value.type().kind().isBinary())
        ? call.with(
                Lists.transform(call.arguments(), value -> Untyped.in(DataType.VARBINARY, value)))
            .own("||")
        : call.with(
                call.arguments().stream().map(value -> CastFunctions.text(call, value)).toList())
            .own("||");
  }

  /** The call with each argument as a result would show it. */
  private static Call shown(Call call) {
    List<Expr> texts = new ArrayList<>();
    for (Expr value : call.arguments()) {
      texts.add(
          value.type().kind() == TypeKind.VARCHAR
              ? value
              : call.with(value)
                  .strict(
                      TEXT, a -> CastFunctions.output(call, a.get(0), value.type(), a.frame())));
    }
    return call.with(texts);
  }

  private static String pad(Operands a, boolean left) {
    String text = between(a.text(0), 0, a.bigint(1));
    String fill = a.size() > 2 ? a.text(2) : " ";
    long missing = a.bigint(1) - length(text);
    if (missing <= 0 || fill.isEmpty()) {
      return text;
    }
    long rounds = missing / length(fill);
    Conversions.checkLength(text.length() + rounds * fill.length());
    String padding = fill.repeat((int) rounds) + between(fill, 0, missing % length(fill));
    return left ? padding + text : text + padding;
  }

  /** A character with none in its place is dropped. */
  private static String translate(Operands a) {
    int[] from = a.text(1).codePoints().toArray();
    int[] to = a.text(2).codePoints().toArray();
    Map<Integer, Integer> changes = new HashMap<>();
    for (int i = 0; i < from.length; i++) {
      changes.putIfAbsent(from[i], i < to.length ? to[i] : -1);
    }
    StringBuilder out = new StringBuilder();
    a.text(0)
        .codePoints()
        .map(c -> changes.getOrDefault(c, c))
        .filter(c -> c >= 0)
        .forEach(out::appendCodePoint);
    return out.toString();
  }

  private static long length(String text) {
    return text.codePointCount(0, text.length());
  }

  /** The characters from one place up to another, both counted from 0 and perhaps out of range. */
  private static String between(String text, long from, long to) {
    long first = Longs.constrainToRange(from, 0, length(text));
    long last = Longs.constrainToRange(to, first, length(text));
    int start = text.offsetByCodePoints(0, (int) first);
    return text.substring(start, text.offsetByCodePoints(start, (int) (last - first)));
  }

  private static Expr substring(Call call) {
    if (call.kind(0).isBinary()) {
      return call.own("SUBSTRING");
    } else if (call.size() == 2 && call.kind(1).isText() && !Variable.isMarker(call.argument(1))) {
      return Regexes.substring(call);
    }
    return unpadded(call)
        .taking(TEXT, INT, INT)
        .strict(
            TEXT,
            a -> {
              if (a.size() > 2 && a.bigint(2) < 0) {
                throw a.invalid(2, "a length");
              }
              long from = a.bigint(1) - 1;
              return between(a.text(0), from, a.size() > 2 ? from + a.bigint(2) : Long.MAX_VALUE);
            });
  }

  /** A count below zero says how many characters to leave out at the other end. */
  private static Expr end(Call call, boolean left) {
    return call.strict(
        TEXT,
        a -> {
          long length = length(a.text(0));
          long count = a.bigint(1) < 0 ? length + a.bigint(1) : a.bigint(1);
          return left ? between(a.text(0), 0, count) : between(a.text(0), length - count, length);
        });
  }

  private static String part(Operands a) {
    long place = a.bigint(2);
    if (place == 0) {
      throw a.invalid(2, "a place other than 0");
    }
    Iterable<String> parts = a.text(1).isEmpty() ? List.of(a.text(0)) : split(a);
    long index = place > 0 ? place - 1 : Iterables.size(parts) + place;
    return index < 0 ? "" : Strings.nullToEmpty(Iterables.get(parts, (int) index, null));
  }

  /** The first argument, cut at the second. The search may take the product of their lengths. */
  static Iterable<String> split(Operands a) {
    if (a.text(1).length() > Limits.PATTERN_LENGTH) {
      throw a.invalid(1, "at most " + Limits.PATTERN_LENGTH + " characters long");
    }
    return Splitter.on(a.text(1)).split(a.text(0));
  }

  private static String capitalized(String text) {
    StringBuilder out = new StringBuilder(text.length());
    boolean inWord = false;
    for (int point : text.codePoints().toArray()) {
      out.appendCodePoint(inWord ? Character.toLowerCase(point) : Character.toUpperCase(point));
      inWord = Character.isLetterOrDigit(point);
    }
    return out.toString();
  }

  private static String format(Call call, Operands a) {
    StringBuilder out = new StringBuilder();
    Matcher specifier = SPECIFIER.matcher(a.text(0));
    int place = 0;
    while (specifier.find()) {
      String kind = specifier.group(2);
      String text = "%";
      if (!kind.equals("%")) {
        place = specifier.group(1) == null ? place + 1 : Integer.parseInt(specifier.group(1));
        if (place < 1 || place >= a.size() || (kind.equals("I") && !a.has(place))) {
          throw a.invalid(0, "a format with a value for each of its places");
        }
        text =
            a.has(place)
                ? CastFunctions.output(call, a.get(place), call.type(place), a.frame())
                : "";
        text =
            switch (kind) {
              case "s" -> text;
              case "I" -> PgNames.quote(text);
              case "L" -> a.has(place) ? Literals.quote(text) : "NULL";
              default -> throw DbException.unsupported("A format other than %s, %I and %L");
            };
      }
      specifier.appendReplacement(out, Matcher.quoteReplacement(text));
      Conversions.checkLength(out.length());
    }
    return specifier.appendTail(out).toString();
  }

  private static String encode(Operands a) {
    Conversions.checkLength(2L * a.bytes(0).length);
    return isHex(a)
        ? HexFormat.of().formatHex(a.bytes(0))
        : Base64.getMimeEncoder(BASE64_LINE, "\n".getBytes(UTF_8)).encodeToString(a.bytes(0));
  }

  private static byte[] decode(Operands a) {
    String digits = CharMatcher.whitespace().removeFrom(a.text(0));
    try {
      return isHex(a) ? HexFormat.of().parseHex(digits) : Base64.getDecoder().decode(digits);
    } catch (IllegalArgumentException e) {
      throw a.invalid(0, "valid " + a.text(1));
    }
  }

  private static boolean isHex(Operands a) {
    if (!a.text(1).equalsIgnoreCase("hex") && !a.text(1).equalsIgnoreCase("base64")) {
      throw DbException.unsupported("An encoding other than hex and base64");
    }
    return a.text(1).equalsIgnoreCase("hex");
  }
}
