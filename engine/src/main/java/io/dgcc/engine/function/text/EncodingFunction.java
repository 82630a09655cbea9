package io.dgcc.engine.function.text;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.Signature;
import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.IntStream;

/** The functions that encode, decode and hash strings and bytes. */
public enum EncodingFunction implements Builtin {
  ASCII(1, 1),
  CHAR(1, 1, "CHR"),
  RAWTOHEX(1, 1),
  HEXTORAW(1, 1),
  STRINGTOUTF8(1, 1),
  UTF8TOSTRING(1, 1),
  QUOTE_IDENT(1, 1),
  SOUNDEX(1, 1),
  DIFFERENCE(2, 2),
  HASH(2, 3);

  /** The Soundex digit of each letter; 0 for a vowel, and a dash for a letter that is skipped. */
  private static final String SOUNDS = "0123012-02245501262301-202";

  private static final int SOUNDEX_LENGTH = 4;
  private static final int HEX_PER_CHAR = 4;

  private final Signature signature;

  EncodingFunction(int least, int most, String... aliases) {
    signature = new Signature(least, most, aliases);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    return switch (this) {
      case ASCII ->
          call.strict(
              DataType.INTEGER,
              a -> a.text(0).isEmpty() ? null : (Object) (long) a.text(0).charAt(0));
      case CHAR -> call.strict(DataType.varchar(1), a -> String.valueOf((char) a.integer(0)));
      case RAWTOHEX ->
          call.kind(0).isBinary()
                  || call.kind(0) == TypeKind.JSON
                  || (call.kind(0) == TypeKind.UUID && !call.replaysV1())
              ? call.strict(DataType.VARCHAR, a -> hex(a.bytes(0)))
              : call.strict(DataType.VARCHAR, a -> hex(a.text(0)));
      case HEXTORAW -> call.strict(DataType.VARCHAR, a -> unhex(a.text(0)));
      case STRINGTOUTF8 -> call.strict(DataType.VARBINARY, a -> utf8(a.text(0)));
      case UTF8TOSTRING ->
          call.strict(DataType.VARCHAR, a -> new String(a.bytes(0), StandardCharsets.UTF_8));
      case QUOTE_IDENT ->
          call.strict(
              DataType.VARCHAR,
              a -> TextFunction.checked('"' + a.text(0).replace("\"", "\"\"") + '"'));
      case SOUNDEX -> call.strict(DataType.varchar(SOUNDEX_LENGTH), a -> soundex(a.text(0)));
      case DIFFERENCE ->
          call.strict(DataType.INTEGER, a -> likeness(soundex(a.text(0)), soundex(a.text(1))));
      case HASH -> call.strict(DataType.VARBINARY, EncodingFunction::hash);
    };
  }

  private static byte[] utf8(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    Conversions.checkLength(bytes.length);
    return bytes;
  }

  private static String hex(byte[] bytes) {
    Conversions.checkLength(2L * bytes.length);
    return HexFormat.of().formatHex(bytes);
  }

  private static String hex(String text) {
    StringBuilder digits =
        new StringBuilder(Conversions.checkLength((long) HEX_PER_CHAR * text.length()));
    text.chars().forEach(c -> digits.append(HexFormat.of().toHexDigits((char) c)));
    return digits.toString();
  }

  private static String unhex(String digits) {
    if (digits.length() % HEX_PER_CHAR != 0 || !digits.chars().allMatch(HexFormat::isHexDigit)) {
      throw SqlState.CONVERSION_FAILED.error(
          Literals.excerpt(digits) + " is not four hexadecimal digits for each character");
    }
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < digits.length(); i += HEX_PER_CHAR) {
      text.append((char) HexFormat.fromHexDigits(digits, i, i + HEX_PER_CHAR));
    }
    return text.toString();
  }

  private static String soundex(String text) {
    StringBuilder code = new StringBuilder();
    char previous = '0';
    for (int i = 0; i < text.length() && code.length() < SOUNDEX_LENGTH; i++) {
      char letter = Ascii.toUpperCase(text.charAt(i));
      if (Ascii.isUpperCase(letter)) {
        char sound = SOUNDS.charAt(letter - 'A');
        if (code.isEmpty()) {
          code.append(letter);
        } else if (sound > '0' && sound != previous) {
          code.append(sound);
        }
        previous = sound == '-' ? previous : sound;
      }
    }
    return Strings.padEnd(code.toString(), SOUNDEX_LENGTH, '0');
  }

  private static long likeness(String a, String b) {
    return IntStream.range(0, SOUNDEX_LENGTH).filter(i -> a.charAt(i) == b.charAt(i)).count();
  }

  private static byte[] hash(Operands a) {
    int rounds = a.has(2) ? a.integer(2) : 1;
    if (rounds < 1) {
      throw a.invalid(2, "positive");
    }
    MessageDigest digest = digest(a);
    byte[] bytes = a.bytes(1);
    for (int i = 0; i < rounds; i++) {
      a.frame().checkAlive();
      bytes = digest.digest(bytes);
    }
    return bytes;
  }

  private static MessageDigest digest(Operands a) {
    String name = a.text(0).toUpperCase(Locale.ROOT);
    if (!name.matches("MD5|SHA-1|SHA256|SHA3?-(224|256|384|512)")) {
      throw a.invalid(
          0, "MD5, SHA-1, or one of SHA-224, SHA-256, SHA-384, SHA-512 and their SHA3 forms");
    }
    try {
      return MessageDigest.getInstance(name.equals("SHA256") ? "SHA-256" : name);
    } catch (NoSuchAlgorithmException e) {
      throw SqlState.NOT_SUPPORTED.error("This JVM does not support " + name, e);
    }
  }
}
