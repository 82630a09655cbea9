package io.dgcc.engine.function.text;

import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.engine.vector.ConstantVector;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import java.security.Signature;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The functions that measure, search and cut strings. Places count UTF-16 units from 1. */
public enum TextFunction implements Builtin {
  CHAR_LENGTH(1, 1, "CHARACTER_LENGTH", "LENGTH"),
  OCTET_LENGTH(1, 1),
  BIT_LENGTH(1, 1),
  UPPER(1, 1, "UCASE"),
  LOWER(1, 1, "LCASE"),
  CONCAT(1, Application.MANY),
  CONCAT_WS(2, Application.MANY),
  SUBSTRING(2, 3, "SUBSTR"),
  LEFT(2, 2),
  RIGHT(2, 2),
  LOCATE(2, 3, "POSITION"),
  INSTR(2, 3),
  TRIM(1, 2, "BTRIM"),
  LTRIM(1, 2),
  RTRIM(1, 2),
  LPAD(2, 3),
  RPAD(2, 3),
  REPEAT(2, 2),
  SPACE(1, 1),
  REPLACE(2, 3),
  TRANSLATE(3, 3),
  INSERT(4, 4),
  OVERLAY(3, 4),
  REVERSE(1, 1);

  private static final int PIECE_CHARS = 512;

  private final Signature signature;

  TextFunction(int least, int most, String... aliases) {
    signature = new Signature(least, most, aliases);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    DataType text = DataType.VARCHAR;
    DataType sameLength = call.kind(0).isText() ? DataType.varchar(call.type(0).precision()) : text;
    return switch (this) {
      case CHAR_LENGTH ->
          call.strict(
              DataType.BIGINT,
              call.kind(0).isBinary() && !call.replaysV1()
                  ? a -> (long) a.bytes(0).length
                  : a -> (long) a.text(0).length(),
              call.kind(0).isText()
                  ? (code, only) ->
                      Value.integer(code.call(Unboxed.class, "length", code.box(only.get(0))))
                  : null,
              call.kind(0).isText() ? TextKernels::length : null);
      case OCTET_LENGTH -> call.strict(DataType.BIGINT, a -> (long) a.bytes(0).length);
      case BIT_LENGTH -> call.strict(DataType.BIGINT, a -> (long) Byte.SIZE * a.bytes(0).length);
      case UPPER, LOWER ->
          call.strict(
              sameLength,
              a -> changeCase(a.text(0), a.frame()),
              null,
              all -> TextKernels.changeCase(all[0], this == UPPER ? 'a' : 'A'));
      case CONCAT -> call.lenient(text, a -> Concatenation.texts(a, 0, ""));
      case CONCAT_WS ->
          call.lenient(text, a -> Concatenation.texts(a, 1, a.has(0) ? a.text(0) : ""));
      case SUBSTRING ->
          call.kind(0).isBinary()
              ? call.strict(DataType.VARBINARY, TextFunction::subBytes)
              : call.strict(
                  sameLength,
                  TextFunction::substring,
                  null,
                  all ->
                      TextKernels.cut(
                          all[0],
                          all[1],
                          all.length > 2
                              ? all[2]
                              : new ConstantVector((long) Integer.MAX_VALUE, 1)));
      case LEFT ->
          call.strict(
              sameLength,
              a -> cut(a.text(0), 0, a.integer(1)),
              null,
              all -> TextKernels.cut(all[0], new ConstantVector(1L, 1), all[1]));
      case RIGHT ->
          call.strict(
              sameLength,
              a -> cut(a.text(0), (long) a.text(0).length() - a.integer(1), Integer.MAX_VALUE));
      case LOCATE -> call.strict(DataType.INTEGER, a -> locate(a, a.text(1), a.text(0)));
      case INSTR -> call.strict(DataType.INTEGER, a -> locate(a, a.text(0), a.text(1)));
      case TRIM, LTRIM, RTRIM ->
          call.strict(sameLength, a -> trim(a.text(0), a.has(1) ? a.text(1) : " "));
      case LPAD, RPAD -> call.strict(text, a -> pad(a.text(0), a.integer(1), filler(a, call)));
      case REPEAT -> call.strict(text, a -> repeat(a.text(0), a.integer(1)));
      case SPACE -> call.strict(text, a -> repeat(" ", a.integer(0)));
      case REPLACE -> call.strict(text, TextFunction::replace);
      case TRANSLATE -> call.strict(sameLength, a -> translate(a.text(0), a.text(1), a.text(2)));
      case INSERT -> call.lenient(text, TextFunction::insert);
      case OVERLAY -> call.strict(text, TextFunction::overlay);
      case REVERSE ->
          call.strict(sameLength, a -> new StringBuilder(a.text(0)).reverse().toString());
    };
  }

  static String checked(String text) {
    Conversions.checkLength(text.length());
    return text;
  }

  /** Goes by pieces, since the library is quadratic in letters whose other case is longer. */
  private String changeCase(String text, Frame frame) {
    if (text.length() <= PIECE_CHARS) {
      return this == UPPER ? text.toUpperCase(Locale.ROOT) : text.toLowerCase(Locale.ROOT);
    }
    StringBuilder result = new StringBuilder();
    for (int from = 0; from < text.length(); ) {
      frame.checkAlive();
      String piece = cut(text, from, from + PIECE_CHARS);
      int wordsEnd = piece.lastIndexOf(' ') + 1;
      int length =
          wordsEnd > 0
              ? wordsEnd
              : piece.length() < PIECE_CHARS
                  ? piece.length()
                  : piece.offsetByCodePoints(PIECE_CHARS, -1);
      Conversions.checkLength(
          result.append(changeCase(piece.substring(0, length), frame)).length());
      from += length;
    }
    return result.toString();
  }

  /** The part from one offset to another, as far as it lies within the text. */
  private static String cut(String text, long from, long to) {
    int start = clamp(from, 0, text.length());
    return text.substring(start, clamp(to, start, text.length()));
  }

  private static int clamp(long value, int least, int most) {
    return (int) Math.max(least, Math.min(value, most));
  }

  private static String substring(Operands a) {
    String text = a.text(0);
    long from = offset(a.integer(1), text.length());
    return cut(text, from, a.has(2) ? from + a.integer(2) : text.length());
  }

  private static byte[] subBytes(Operands a) {
    byte[] bytes = a.bytes(0);
    long from = offset(a.integer(1), bytes.length);
    int start = clamp(from, 0, bytes.length);
    return Arrays.copyOfRange(
        bytes, start, a.has(2) ? clamp(from + a.integer(2), start, bytes.length) : bytes.length);
  }

  /** Place 0 is taken as 1, and a negative place counts from the end. */
  private static int offset(int place, int length) {
    return place < 0 ? length + place : Math.max(place - 1, 0);
  }

  private static long locate(Operands a, String text, String wanted) {
    int place = a.has(2) ? a.integer(2) : 1;
    int from = offset(place, text.length());
    return 1L
        + (place < 0
            ? TextSearch.last(text, wanted, from, a.frame())
            : TextSearch.first(text, wanted, from, a.frame()));
  }

  private String trim(String text, String characters) {
    BitSet unwanted = new BitSet();
    (characters.isEmpty() ? " " : characters).codePoints().forEach(unwanted::set);
    int start = 0;
    int end = text.length();
    while (this != LTRIM && end > 0 && unwanted.get(text.codePointBefore(end))) {
      end = text.offsetByCodePoints(end, -1);
    }
    while (this != RTRIM && start < end && unwanted.get(text.codePointAt(start))) {
      start = text.offsetByCodePoints(start, 1);
    }
    return text.substring(start, end);
  }

  /** The first character of the padding. V1 took half of a surrogate pair. */
  private static String filler(Operands a, Application call) {
    String given = a.has(2) && !a.text(2).isEmpty() ? a.text(2) : " ";
    return given.substring(0, call.replaysV1() ? 1 : given.offsetByCodePoints(0, 1));
  }

  private String pad(String text, int length, String filler) {
    if (length <= text.length()) {
      return cut(text, 0, length);
    }
    String fill =
        filler.repeat((Conversions.checkLength(length) - text.length()) / filler.length());
    return this == LPAD ? fill + text : text + fill;
  }

  private static String repeat(String text, int times) {
    Conversions.checkLength((long) text.length() * times);
    return text.repeat(Math.max(times, 0));
  }

  private static String replace(Operands a) {
    String text = a.text(0);
    String old = a.text(1);
    String replacement = a.has(2) ? a.text(2) : "";
    StringBuilder result = new StringBuilder();
    int from = 0;
    while (!old.isEmpty()) {
      int found = TextSearch.first(text, old, from, a.frame());
      if (found < 0) {
        break;
      }
      Conversions.checkLength((long) result.length() + found - from + replacement.length());
      result.append(text, from, found).append(replacement);
      from = found + old.length();
    }
    Conversions.checkLength((long) result.length() + text.length() - from);
    return result.append(text, from, text.length()).toString();
  }

  private static String translate(String text, String from, String to) {
    Map<Character, Character> replacements = new HashMap<>();
    for (int i = 0; i < Math.min(from.length(), to.length()); i++) {
      replacements.putIfAbsent(from.charAt(i), to.charAt(i));
    }
    char[] result = text.toCharArray();
    for (int i = 0; i < result.length; i++) {
      result[i] = replacements.getOrDefault(result[i], result[i]);
    }
    return new String(result);
  }

  private static @Nullable String insert(Operands a) {
    if (!a.has(1) || !a.has(2) || !a.has(3)) {
      return a.has(0) ? a.text(0) : null;
    }
    long from = a.integer(1) - 1L;
    int length = a.integer(2);
    if (!a.has(0)) {
      return a.text(3);
    }
    String text = a.text(0);
    return from < 0 || from > text.length() || length <= 0 || a.text(3).isEmpty()
        ? text
        : splice(text, from, length, a.text(3));
  }

  private static String overlay(Operands a) {
    if (a.integer(2) < 1) {
      throw a.invalid(2, "positive");
    }
    return splice(
        a.text(0), a.integer(2) - 1L, a.has(3) ? a.integer(3) : a.text(1).length(), a.text(1));
  }

  private static String splice(String text, long from, int length, String added) {
    String before = cut(text, 0, from);
    String after = cut(text, from + length, text.length());
    Conversions.checkLength((long) before.length() + added.length() + after.length());
    return before + added + after;
  }
}
