package io.dgcc.parser;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Undoes the escapes in strings and names. */
final class Escapes {
  private static final int SHORT_DIGITS = 4;
  private static final int LONG_DIGITS = 6;
  private static final String LETTERS = "bfnrt";
  private static final String CONTROLS = "\b\f\n\r\t";
  private static final Pattern BYTE = Pattern.compile("\\\\(?:([0-7]{1,3})|x(\\p{XDigit}{1,2}))");

  private Escapes() {}

  /** The text of a {@code U&} string or name. */
  static String ofUnicode(String text, String escape, Token token) {
    if (escape.codePointCount(0, escape.length()) != 1
        || HexFormat.isHexDigit(escape.charAt(0))
        || "+'\" \t\n\r".contains(escape)) {
      throw token.failure(
          ParseFailure.Kind.SYNTAX,
          "Syntax error: UESCAPE needs one character that is no hexadecimal digit, plus, quote or space");
    }
    StringBuilder out = new StringBuilder(text.length());
    int at = 0;
    while (at < text.length()) {
      if (!text.startsWith(escape, at)) {
        out.append(text.charAt(at++));
      } else if (text.startsWith(escape, at + escape.length())) {
        out.append(escape);
        at += 2 * escape.length();
      } else {
        at += escape.length();
        at =
            text.startsWith("+", at)
                ? point(text, at + 1, LONG_DIGITS, out, token)
                : point(text, at, SHORT_DIGITS, out, token);
      }
    }
    return out.toString();
  }

  /** What is between the quotes of an {@code E} string, read as PostgreSQL does. */
  static String ofBackslashes(String text, Token token) {
    StringBuilder out = new StringBuilder(text.length());
    Matcher escapedByte = BYTE.matcher(text);
    int at = 0;
    while (at < text.length()) {
      char next = text.charAt(at);
      if (next != '\\') {
        out.append(next);
        at += next == '\'' ? 2 : 1;
      } else if (escapedByte.region(at, text.length()).lookingAt()) {
        at = bytes(escapedByte, out, token);
      } else if (text.charAt(at + 1) == 'u' || text.charAt(at + 1) == 'U') {
        at =
            point(
                text,
                at + 2,
                text.charAt(at + 1) == 'u' ? SHORT_DIGITS : 2 * SHORT_DIGITS,
                out,
                token);
      } else {
        int control = LETTERS.indexOf(text.charAt(at + 1));
        out.append(control < 0 ? text.charAt(at + 1) : CONTROLS.charAt(control));
        at += 2;
      }
    }
    return out.toString();
  }

  /** Appends a run of escaped bytes, which are UTF-8, and gives the place after it. */
  private static int bytes(Matcher escape, StringBuilder out, Token token) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    do {
      bytes.write(
          escape.group(1) != null
              ? Integer.parseInt(escape.group(1), 8)
              : Integer.parseInt(escape.group(2), 16));
    } while (escape.region(escape.end(), escape.regionEnd()).lookingAt());
    try {
      out.append(UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.toByteArray())));
    } catch (CharacterCodingException e) {
      throw token.failure(
          ParseFailure.Kind.BAD_ESCAPE, "The escaped bytes of a string are not UTF-8");
    }
    return escape.regionStart();
  }

  /** Appends the character that some hexadecimal digits number, and gives the place after them. */
  private static int point(String text, int from, int digits, StringBuilder out, Token token) {
    try {
      out.appendCodePoint(HexFormat.fromHexDigits(text, from, from + digits));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw token.failure(
          ParseFailure.Kind.BAD_ESCAPE,
          "A Unicode escape needs " + digits + " hexadecimal digits that number a character");
    }
    return from + digits;
  }
}
