package io.dgcc.planner.postgres;

import com.google.common.base.CharMatcher;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.Literals;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The text of PostgreSQL's arrays, such as <code>{1,NULL,"a b"}</code>. */
public final class PgArrays {
  private static final int MOST_DIMENSIONS = 6;
  private static final CharMatcher NEEDS_QUOTES = CharMatcher.anyOf("{},\"\\ \t\n\r\f\u000B");

  private final String text;
  private int at;

  private PgArrays(String text) {
    this.text = text;
  }

  /** The elements: strings, nulls or further arrays. */
  public static @Nullable Object[] parse(String text) {
    PgArrays in = new PgArrays(text.strip());
    if (in.text.startsWith("[1:")) {
      in.at = in.text.indexOf('=') + 1;
    }
    @Nullable Object[] elements = in.array(1);
    in.require(in.at == in.text.length());
    return elements;
  }

  public static String format(@Nullable Object[] elements, Function<Object, String> toText) {
    StringJoiner out = new StringJoiner(",", "{", "}");
    for (Object element : elements) {
      if (element instanceof Object[] inner) {
        out.add(format(inner, toText));
      } else {
        out.add(element == null ? "NULL" : quote(toText.apply(element)));
      }
      Conversions.checkLength(out.length());
    }
    return out.toString();
  }

  private static String quote(String text) {
    return text.isEmpty() || text.equalsIgnoreCase("NULL") || NEEDS_QUOTES.matchesAnyOf(text)
        ? '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"'
        : text;
  }

  private @Nullable Object[] array(int dimension) {
    require(dimension <= MOST_DIMENSIONS && take('{'));
    List<@Nullable Object> elements = new ArrayList<>();
    if (!take('}')) {
      do {
        skipSpace();
        elements.add(text.startsWith("{", at) ? array(dimension + 1) : element());
        Conversions.checkCardinality(elements.size());
      } while (take(','));
      require(take('}'));
    }
    return elements.toArray();
  }

  private @Nullable String element() {
    boolean quoted = take('"');
    StringBuilder value = new StringBuilder();
    int kept = 0; // Space at the end counts only if it is in quotes or escaped.
    boolean escapes = false;
    while (true) {
      require(at < text.length());
      char c = text.charAt(at);
      if (quoted ? c == '"' : c == ',' || c == '}') {
        break;
      }
      require(quoted || (c != '"' && c != '{'));
      at += c == '\\' ? 1 : 0;
      escapes |= c == '\\';
      require(at < text.length());
      value.append(text.charAt(at++));
      kept = quoted || c > ' ' ? value.length() : kept;
    }
    at += quoted ? 1 : 0;
    require(quoted || kept > 0);
    String element = value.substring(0, kept);
    return !quoted && !escapes && element.equalsIgnoreCase("NULL") ? null : element;
  }

  private void skipSpace() {
    while (at < text.length() && text.charAt(at) <= ' ') {
      at++;
    }
  }

  private boolean take(char wanted) {
    skipSpace();
    boolean found = at < text.length() && text.charAt(at) == wanted;
    at += found ? 1 : 0;
    return found;
  }

  private void require(boolean holds) {
    if (!holds) {
      throw SqlState.CONVERSION_FAILED.error(Literals.excerpt(text) + " is not a valid array");
    }
  }
}
