package io.dgcc.parser;

import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.parser.ast.TypeName;
import java.math.BigInteger;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads numbers, strings, typed literals and JDBC's escapes for values. */
final class LiteralReader {
  private static final String DIGITS = "\\d[\\d_]*+(?<!_)";
  private static final Pattern DECIMAL =
      Pattern.compile("(D(\\.(D)?)?|\\.D)([eE][+-]?D)?".replace("D", DIGITS));

  private final Grammar in;

  LiteralReader(Grammar in) {
    this.in = in;
  }

  /** The number in a token; {@code minus} is the place of its sign if it has one. */
  static SqlNode number(Token token, @Nullable SqlParserPos minus) {
    SqlParserPos pos = minus == null ? token.pos() : minus.plus(token.pos());
    String text = token.image;
    int last = text.length() - 1;
    boolean hex = text.startsWith("0x") || text.startsWith("0X");
    boolean bigint =
        (text.charAt(last) == 'L' || text.charAt(last) == 'l')
            && (hex || isDigits(text.substring(0, last)));
    String digits = decimal(bigint ? text.substring(0, last) : text, token);
    TextLiteral number = TextLiteral.number(minus == null ? digits : "-".concat(digits), pos);
    if (hex && !bigint && minus == null) {
      return number.writtenInHex(text.substring(2));
    }
    return bigint ? Nodes.cast(number, TypeName.of(pos, "BIGINT")) : number;
  }

  private static String decimal(String text, Token token) {
    if (isDigits(text)) {
      return text;
    } else if (text.equalsIgnoreCase("0x")) {
      return "0";
    } else if (DECIMAL.matcher(text).matches()) {
      return text.replace("_", "");
    }
    int radix =
        text.length() < 3 || text.charAt(0) != '0'
            ? 0
            : switch (Character.toUpperCase(text.charAt(1))) {
              case 'X' -> 16;
              case 'O' -> 8;
              case 'B' -> 2;
              default -> 0;
            };
    if (radix != 0 && text.length() - 2 > ParseLimits.RADIX_DIGITS) {
      throw token.failure(
          ParseFailure.Kind.TOO_LARGE,
          "The number has more than " + ParseLimits.RADIX_DIGITS + " digits");
    }
    try {
      return new BigInteger(text.substring(2).replace("_", ""), radix).toString();
    } catch (NumberFormatException e) {
      throw TokenCursor.invalid("bad number " + TokenCursor.excerpt(text), token.pos());
    }
  }

  static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (!SqlScanner.isDigit(text.charAt(i))) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  /** The value of some digits, or {@link Integer#MAX_VALUE} if it is greater. */
  static int cappedInt(String digits) {
    long value = 0;
    for (int i = 0; i < digits.length(); i++) {
      value = Math.min(Integer.MAX_VALUE, value * 10 + digits.charAt(i) - '0');
    }
    return (int) value;
  }

  /** The string or binary string just read, joined with the strings that follow it. */
  SqlNode string() {
    Token first = in.getToken(0);
    String text = joined();
    SqlParserPos pos = first.pos().plus(in.getPos());
    if (first.kind == GrammarConstants.STRING) {
      return TextLiteral.string(text, pos);
    }
    String digits = text.replace(" ", "");

    return TextLiteral.binary(digits, pos);
  }

  /** Reads a string, which must come next. */
  String text() {
    if (!in.atKind(GrammarConstants.STRING)) {
      throw in.unexpected("a string");
    }
    in.getNextToken();
    return joined();
  }

  private String joined() {
    String text = in.getToken(0).image;
    if (in.atKind(GrammarConstants.STRING)) {
      StringBuilder all = new StringBuilder(text);
      while (in.atKind(GrammarConstants.STRING)) {
        all.append(in.getNextToken().image);
      }
      text = all.toString();
    }

    return text;
  }

  /** What follows an opening brace in an expression. */
  SqlNode escape() {
    SqlParserPos brace = in.getPos();
    if (in.accept("FN")) {
      return in.Expression();
    }
    String type =
        switch (in.word()) {
          case "D" -> "DATE";
          case "T" -> "TIME";
          case "TS" -> "TIMESTAMP";
          default -> throw in.unexpected("d, t, ts or fn");
        };
    TextLiteral literal = typed(type, in.getNextToken().pos());
    return noted(literal, brace.plus(in.nextPos()));
  }

  /** The literal that starts with the word just read, if one does. */
  @Nullable SqlNode afterWord(String word, SqlParserPos pos) {
    boolean string = in.atKind(GrammarConstants.STRING);
    return switch (word) {
      case "JSON" ->
          in.atKind(GrammarConstants.BINARY_STRING)
              ? Nodes.function("FORMAT JSON", pos, List.of(in.Primary()))
              : string ? typed(word, pos) : null;
      case "GEOMETRY" -> {
        if (string || in.atKind(GrammarConstants.BINARY_STRING)) {
          throw TokenCursor.unsupported("Type GEOMETRY", pos);
        }
        yield null;
      }
      case "DATE", "UUID" -> string ? noted(typed(word, pos), pos) : null;
      case "TIME", "TIMESTAMP" -> {
        String zone = new TypeReader(in).zone();
        yield string || !zone.isEmpty() ? noted(typed(word + zone, pos), pos) : null;
      }
      case "INTERVAL" -> interval(pos);
      default -> null;
    };
  }

  private SqlNode noted(TextLiteral literal, SqlParserPos around) {
    in.note(
        new TypedString(around.plusAll(List.of(literal)), literal.text(), literal.type(), false));
    return literal;
  }

  private TextLiteral typed(String type, SqlParserPos pos) {
    String text = text();
    return TextLiteral.typed(TypeName.of(pos, type), text, pos.plus(in.getPos()));
  }

  private @Nullable SqlNode interval(SqlParserPos pos) {
    int at = in.at("-") || in.at("+") ? 2 : 1;
    int kind = in.getToken(at).kind;
    boolean beforeField = TypeReader.isIntervalField(in.getToken(at + 1).word);
    if (kind == GrammarConstants.STRING || (kind == GrammarConstants.NUMBER && beforeField)) {
      boolean negative = !in.accept("+") && in.accept("-");
      String text = in.getNextToken().image.trim();
      TypeName type = new TypeReader(in).interval();
      return TextLiteral.typed(type, negative ? negate(text) : text, pos.plus(in.getPos()));
    } else if (at == 1
        && (in.at("(") || (beforeField && (in.atName() || kind == GrammarConstants.PARAMETER)))) {
      in.enter();
      SqlNode amount = in.Primary();
      in.leave();
      return Nodes.cast(amount, new TypeReader(in).interval().widest());
    }
    return null;
  }

  private static String negate(String text) {
    return text.startsWith("-")
        ? text.substring(1)
        : "-" + text.substring(text.startsWith("+") ? 1 : 0);
  }
}
