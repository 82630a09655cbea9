package io.dgcc.parser.ast;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Litmus;
import org.apache.calcite.util.NlsString;
import org.jspecify.annotations.Nullable;

/**
 * A literal that keeps its text, so that its value and type are the planner's to decide.
 *
 * <p>To Calcite, a whole number of up to 18 digits is a DECIMAL, so that ordinals, limits and
 * window bounds work; a string is a CHAR without a character set; all else is a symbol.
 */
public final class TextLiteral extends SqlLiteral {
  private static final int MAX_WHOLE_DIGITS = 18;

  /** What the text spells. */
  public enum Form {
    /** Decimal digits, perhaps with a leading minus, a point and an exponent. */
    NUMBER,
    /** The characters themselves, with quotes and escapes undone. */
    STRING,
    /** What should be pairs of hexadecimal digits. */
    BINARY,
    /**
     * A string after a type's name, as in {@code DATE '2024-02-29'} or {@code INTERVAL '3' DAY}.
     */
    TYPED
  }

  private final Form form;
  private final String text;
  private final @Nullable TypeName type;
  private @Nullable String hexDigits;

  private TextLiteral(
      Object value,
      SqlTypeName calciteType,
      Form form,
      String text,
      @Nullable TypeName type,
      SqlParserPos pos) {
    super(value, calciteType, pos);
    this.form = form;
    this.text = text;
    this.type = type;
  }

  public static TextLiteral number(String text, SqlParserPos pos) {
    return isWhole(text)
        ? new TextLiteral(new BigDecimal(text), SqlTypeName.DECIMAL, Form.NUMBER, text, null, pos)
        : new TextLiteral(Form.NUMBER, SqlTypeName.SYMBOL, Form.NUMBER, text, null, pos);
  }

  public static TextLiteral string(String text, SqlParserPos pos) {
    return new TextLiteral(
        new NlsString(text, null, null), SqlTypeName.CHAR, Form.STRING, text, null, pos);
  }

  public static TextLiteral binary(String hexDigits, SqlParserPos pos) {
    return new TextLiteral(Form.BINARY, SqlTypeName.SYMBOL, Form.BINARY, hexDigits, null, pos);
  }

  public static TextLiteral typed(TypeName type, String text, SqlParserPos pos) {
    return new TextLiteral(Form.TYPED, SqlTypeName.SYMBOL, Form.TYPED, text, type, pos);
  }

  /** This number, with the digits that were written after its {@code 0x}. */
  public TextLiteral writtenInHex(String digits) {
    TextLiteral copy = clone(getParserPosition());
    copy.hexDigits = digits;
    return copy;
  }

  /** The digits after {@code 0x}, if a number was written so. MySQL's mode reads them as bytes. */
  public @Nullable String hexDigits() {
    return hexDigits;
  }

  public Form form() {
    return form;
  }

  public String text() {
    return text;
  }

  /** The type before a {@link Form#TYPED} literal. */
  public TypeName type() {
    return requireNonNull(type, "not a typed literal");
  }

  @Override
  public TextLiteral clone(SqlParserPos pos) {
    TextLiteral copy = new TextLiteral(requireNonNull(value), getTypeName(), form, text, type, pos);
    copy.hexDigits = hexDigits;
    return copy;
  }

  @Override
  public boolean equalsDeep(@Nullable SqlNode node, Litmus litmus) {
    return litmus.check(
        node instanceof TextLiteral that
            && form == that.form
            && text.equals(that.text)
            && String.valueOf(type).equals(String.valueOf(that.type)),
        "{} != {}",
        this,
        node);
  }

  @Override
  public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
    writer.literal(
        switch (form) {
          case NUMBER -> text;
          case STRING -> quote(text);
          case BINARY -> "X" + quote(text);
          case TYPED ->
              type().name().startsWith("INTERVAL")
                  ? "INTERVAL " + quote(text) + type().name().substring("INTERVAL".length())
                  : type().name() + " " + quote(text);
        });
  }

  static String quote(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  private static boolean isWhole(String text) {
    int start = text.startsWith("-") ? 1 : 0;
    if (text.length() - start > MAX_WHOLE_DIGITS) {
      return false;
    }
    for (int i = start; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }
}
