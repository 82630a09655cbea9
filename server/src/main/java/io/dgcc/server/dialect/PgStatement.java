package io.dgcc.server.dialect;

import com.google.common.primitives.Ints;
import io.dgcc.parser.ParseLimits;
import io.dgcc.parser.ScriptSplitter;
import io.dgcc.server.dialect.PgToken.Kind;
import io.dgcc.storage.error.DbException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One statement of a PostgreSQL client. Any thread may use it. */
public final class PgStatement {
  private static final Pattern PLACE = Pattern.compile(" at line \\d+, column \\d+$");

  /** A query that may stand for the call of a procedure, as that call. */
  public record Call(List<String> routine, PgStatement statement) {}

  private final String text;
  private final List<PgToken> tokens;
  private volatile @Nullable String sql;

  private PgStatement(String text, List<PgToken> tokens) {
    this.text = text;
    this.tokens = Collections.unmodifiableList(tokens);
  }

  /** The statements of a text, without the empty ones. Errors are left to {@link #sql}. */
  public static List<PgStatement> split(String text) {
    List<PgToken> tokens = PgLexer.tokens(text);
    int first = 0;
    while (first < tokens.size() && !tokens.get(first).is(";")) {
      first++;
    }
    if (first >= tokens.size() - 1) {
      return first == 0 ? List.of() : List.of(new PgStatement(text, tokens.subList(0, first)));
    }
    List<PgStatement> statements = new ArrayList<>();
    int next = 0;
    for (ScriptSplitter.Part part : ScriptSplitter.split(skeleton(text, tokens)).statements()) {
      while (tokens.get(next).start() < part.offset()) {
        next++;
      }
      int from = next;
      while (next < tokens.size()
          && tokens.get(next).start() < part.offset() + part.text().length()) {
        next++;
      }
      statements.add(new PgStatement(text, tokens.subList(from, next)));
    }
    return statements;
  }

  /** The text with only the words and marks that tell where a routine's body ends. */
  private static String skeleton(String text, List<PgToken> tokens) {
    char[] skeleton = new char[text.length()];
    Arrays.fill(skeleton, ' ');
    for (PgToken token : tokens) {
      if (token.kind() == Kind.WORD
          || (token.kind() == Kind.SYMBOL && "();:".contains(token.value()))) {
        text.getChars(token.start(), token.end(), skeleton, token.start());
      } else {
        skeleton[token.start()] = '+';
      }
    }
    return new String(skeleton);
  }

  /** The statement in dgcc's SQL, with the same numbered parameters. */
  public String sql() {
    String known = sql;
    if (known == null) {
      Draft draft = new Draft(text, tokens);
      Statements.rewrite(draft);
      known = draft.sql();
      sql = known;
    }
    return known;
  }

  /** The statement as the client wrote it. */
  public String source() {
    return tokens.isEmpty() ? "" : text.substring(tokens.get(0).start(), offsetOf(tokens.size()));
  }

  public List<PgToken> tokens() {
    return tokens;
  }

  /** A word in upper case or a symbol, or else the empty string. */
  public String word(int index) {
    PgToken token = index >= 0 && index < tokens.size() ? tokens.get(index) : null;
    return token != null && (token.kind() == Kind.WORD || token.kind() == Kind.SYMBOL)
        ? token.value()
        : "";
  }

  /** A range of the tokens, as a statement of its own. */
  public PgStatement part(int from, int to) {
    return new PgStatement(text, tokens.subList(from, to));
  }

  /** The highest number of a parameter, up to one more than the parser takes. */
  public int parameterCount() {
    int most = 0;
    for (PgToken token : tokens) {
      if (token.kind() == Kind.PARAMETER) {
        Integer number = Ints.tryParse(token.value().substring(1));
        most = Math.max(most, number == null ? Integer.MAX_VALUE : number);
      }
    }
    return Math.min(most, ParseLimits.PARAMETERS + 1);
  }

  /** {@code SELECT * FROM p(..) [AS name]} as {@code CALL p(..)}; null for any other statement. */
  public @Nullable Call asCall() {
    int open = word(4).equals(".") ? 6 : 4;
    if (!word(1).equals("*")
        || !word(open).equals("(")
        || !word(0).equals("SELECT")
        || !word(2).equals("FROM")) {
      return null;
    }
    int end = open;
    for (int depth = 0; end < tokens.size() && (end == open || depth > 0); end++) {
      depth += word(end).equals("(") ? 1 : word(end).equals(")") ? -1 : 0;
    }
    if (end + (word(end).equals("AS") ? 2 : 0) != tokens.size()) {
      return null;
    }
    List<PgToken> call = new ArrayList<>(tokens.subList(2, end));
    call.set(0, new PgToken(Kind.WORD, "CALL", call.get(0).start(), call.get(0).end()));
    String own = tokens.get(open - 1).value();
    int at = call.get(0).start();
    String respelled = text.substring(0, at) + "CALL" + text.substring(at + "FROM".length());
    return new Call(
        open == 4 ? List.of(own) : List.of(tokens.get(3).value(), own),
        new PgStatement(respelled, call));
  }

  /** A failure's message without its place, which is one in dgcc's text. */
  public static String message(DbException failure) {
    String message = String.valueOf(failure.getMessage());
    return failure.line() > 0 ? PLACE.matcher(message).replaceFirst("") : message;
  }

  /** Which character of the client's whole text a failure points at, from 1; or 0 if none. */
  public int position(DbException failure) {
    if (tokens.isEmpty() || (failure.line() == 0 && sql != null)) {
      return 0;
    }
    Draft draft = new Draft(text, tokens);
    int token;
    try {
      Statements.rewrite(draft);
      token = failure.line() == 0 ? -1 : draft.tokenAt(offsetIn(draft.sql(), failure));
    } catch (DbException refusal) {
      token = draft.culprit();
    }
    return token < 0 ? 0 : text.codePointCount(0, offsetOf(token)) + 1;
  }

  private int offsetOf(int token) {
    return token < tokens.size() ? tokens.get(token).start() : tokens.get(tokens.size() - 1).end();
  }

  private static int offsetIn(String sql, DbException failure) {
    int offset = 0;
    for (int line = 1; line < failure.line() && offset < sql.length(); offset++) {
      char c = sql.charAt(offset);
      line += c == '\n' || (c == '\r' && !sql.startsWith("\n", offset + 1)) ? 1 : 0;
    }
    return offset + failure.column() - 1;
  }
}
