package io.dgcc.engine.function.text;

import com.google.common.base.CharMatcher;
import com.google.common.base.Preconditions;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.security.Signature;
import java.util.HexFormat;

/** The functions that escape text for Java and for XML, and that write XML. */
public enum EscapeFunction implements Builtin {
  STRINGENCODE(1, 1),
  STRINGDECODE(1, 1),
  XMLATTR(2, 2),
  XMLNODE(1, 4),
  XMLCOMMENT(1, 1),
  XMLCDATA(1, 1),
  XMLSTARTDOC(0, 0),
  XMLTEXT(1, 2);

  private static final String ESCAPED = "\t\n\f\r\"\\";
  private static final String ESCAPES = "tnfr\"\\";
  private static final String UNESCAPED = ESCAPED + "\b#=:";
  private static final String KNOWN_ESCAPES = ESCAPES + "b#=:";
  private static final char LAST_ASCII = 0x7F;

  private final Signature signature;

  EscapeFunction(int least, int most) {
    signature = new Signature(least, most);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    if (this == XMLNODE) {
      return call.lenient(
          DataType.VARCHAR,
          a -> a.has(0) && (a.size() < 4 || a.has(3)) ? TextFunction.checked(node(a)) : null);
    }
    return call.strict(DataType.VARCHAR, a -> TextFunction.checked(compute(a)));
  }

  private String compute(Operands a) {
    return switch (this) {
      case STRINGENCODE -> encode(a.text(0));
      case STRINGDECODE -> decode(a.text(0));
      case XMLATTR -> " " + a.text(0) + "=\"" + xml(a.text(1), false) + '"';
      case XMLCOMMENT -> comment(a.text(0).replace("--", "- -").replace("--", "- -"));
      case XMLCDATA ->
          a.text(0).contains("]]>")
              ? xml(a.text(0), false)
              : "<![CDATA[" + a.text(0) + (a.text(0).endsWith("\n") ? "]]>\n" : "]]>");
      case XMLTEXT -> xml(a.text(0), a.has(1) && (Boolean) a.as(1, DataType.BOOLEAN));
      default -> "<?xml version=\"1.0\"?>\n";
    };
  }

  private static String encode(String text) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      int escape = ESCAPED.indexOf(next);
      if (escape >= 0) {
        out.append('\\').append(ESCAPES.charAt(escape));
      } else if (next < ' ' || next > LAST_ASCII) {
        out.append("\\u").append(HexFormat.of().toHexDigits(next));
      } else {
        out.append(next);
      }
      Conversions.checkLength(out.length());
    }
    return out.toString();
  }

  private static String decode(String text) {
    StringBuilder out = new StringBuilder();
    int at = 0;
    try {
      while (at < text.length()) {
        if (text.charAt(at) != '\\') {
          out.append(text.charAt(at++));
        } else if (KNOWN_ESCAPES.indexOf(text.charAt(at + 1)) >= 0) {
          out.append(UNESCAPED.charAt(KNOWN_ESCAPES.indexOf(text.charAt(at + 1))));
          at += 2;
        } else if (text.charAt(at + 1) == 'u') {
          out.append((char) HexFormat.fromHexDigits(text, at + 2, at + 6));
          at += 6;
        } else {
          out.append(octal(text.substring(at + 1, at + 4)));
          at += 4;
        }
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw SqlState.INVALID_STRING_FORMAT.error(
          Literals.excerpt(text) + " has a bad escape at character " + (at + 1), e);
    }
    return out.toString();
  }

  private static char octal(String digits) {
    Preconditions.checkArgument(CharMatcher.inRange('0', '7').matchesAllOf(digits));
    return (char) Integer.parseInt(digits, 8);
  }

  private static String xml(String text, boolean escapesLineEnds) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      boolean plain =
          ((next == '\n' || next == '\r') && !escapesLineEnds)
              || next == '\t'
              || (next >= ' ' && next <= LAST_ASCII);
      out.append(
          switch (next) {
            case '<' -> "&lt;";
            case '>' -> "&gt;";
            case '&' -> "&amp;";
            case '"' -> "&quot;";
            case '\'' -> "&#39;";
            default -> plain ? String.valueOf(next) : "&#x" + Integer.toHexString(next) + ";";
          });
      Conversions.checkLength(out.length());
    }
    return out.toString();
  }

  private static String node(Operands a) {
    String start = "<" + a.text(0) + (a.has(1) ? a.text(1) : "");
    if (!a.has(2)) {
      return start + "/>\n";
    }
    String content = a.text(2);
    boolean indents = content.contains("\n") && (!a.has(3) || (Boolean) a.as(3, DataType.BOOLEAN));
    return start + ">" + (indents ? indented(content) : content) + "</" + a.text(0) + ">\n";
  }

  private static String comment(String text) {
    return "<!--" + (text.contains("\n") ? indented(text) : " " + text + " ") + "-->\n";
  }

  private static String indented(String lines) {
    Conversions.checkLength(lines.length() + 4L * CharMatcher.is('\n').countIn(lines));
    String open = lines.endsWith("\n") ? lines.substring(0, lines.length() - 1) : lines;
    return ("\n" + open).replace("\n", "\n    ") + "\n";
  }
}
