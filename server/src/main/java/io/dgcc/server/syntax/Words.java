package io.dgcc.server.syntax;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.dialect.PgToken;
import io.dgcc.server.dialect.PgToken.Kind;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.util.ArrayList;
import java.util.List;

/** A place among the tokens of a statement. */
public final class Words {
  private final PgStatement statement;
  private final List<PgToken> tokens;
  private int at;

  public Words(PgStatement statement, int from) {
    this.statement = statement;
    tokens = statement.tokens();
    at = from;
  }

  public boolean atEnd() {
    return at >= tokens.size();
  }

  public boolean is(String word) {
    return statement.word(at).equals(word);
  }

  public boolean is(Kind kind) {
    return !atEnd() && tokens.get(at).kind() == kind;
  }

  public boolean isName() {
    return is(Kind.WORD) || is(Kind.NAME);
  }

  /** Moves past these words or symbols, if all of them come next. */
  @CanIgnoreReturnValue
  public boolean take(String... words) {
    for (int i = 0; i < words.length; i++) {
      if (!statement.word(at + i).equals(words[i])) {
        return false;
      }
    }
    at += words.length;
    return true;
  }

  public void expect(String word) {
    if (!take(word)) {
      throw expected(word);
    }
  }

  public void expectEnd() {
    if (!atEnd()) {
      throw expected("the end of the statement");
    }
  }

  public PgToken next(String what) {
    if (atEnd() || is(Kind.UNCLOSED)) {
      throw expected(what);
    }
    return tokens.get(at++);
  }

  /** A name as dgcc stores it. */
  public String name() {
    if (!isName()) {
      throw expected("a name");
    }
    return tokens.get(at++).value();
  }

  /** Names with dots between them. */
  @CanIgnoreReturnValue
  public List<String> names() {
    List<String> names = new ArrayList<>();
    do {
      names.add(name());
    } while (take("."));
    return names;
  }

  public String string() {
    if (!is(Kind.STRING)) {
      throw expected("a string");
    }
    return tokens.get(at++).value();
  }

  /** What lies between the parenthesis that comes next and its partner. */
  public PgStatement enclosed() {
    expect("(");
    int from = at;
    for (int depth = 0; depth > 0 || !is(")"); at++) {
      if (atEnd()) {
        throw expected(")");
      }
      depth += nesting(statement, at);
    }
    return statement.part(from, at++);
  }

  /** The parts of the same, between its commas. */
  public List<PgStatement> list() {
    PgStatement all = enclosed();
    int size = all.tokens().size();
    List<PgStatement> items = new ArrayList<>();
    for (int i = 0, from = 0, depth = 0; size > 0 && i <= size; i++) {
      depth += nesting(all, i);
      if (i == size || (depth == 0 && all.word(i).equals(","))) {
        if (i == from) {
          throw SqlState.SYNTAX_ERROR.error("Syntax error: a list has an empty item");
        }
        items.add(all.part(from, i));
        from = i + 1;
      }
    }
    return items;
  }

  private static int nesting(PgStatement of, int token) {
    return switch (of.word(token)) {
      case "(", "[" -> 1;
      case ")", "]" -> -1;
      default -> 0;
    };
  }

  /** The tokens from a place up to here. */
  public PgStatement since(int from) {
    return statement.part(from, at);
  }

  public int place() {
    return at;
  }

  /** All that is left, which must be something. */
  public PgStatement rest() {
    if (atEnd()) {
      throw expected("a statement");
    }
    int from = at;
    at = tokens.size();
    return since(from);
  }

  /** It quotes no string, which might be a password. */
  public DbException expected(String what) {
    String found =
        atEnd()
            ? "the end"
            : is(Kind.STRING) || is(Kind.UNCLOSED)
                ? "a string"
                : Literals.excerpt(tokens.get(at).value());
    return SqlState.SYNTAX_ERROR.error("Syntax error at " + found + ": expected " + what);
  }

  /** The one statement of a text that the server has put together from a client's. */
  public static PgStatement statement(String text) {
    List<PgStatement> statements = PgStatement.split(text);
    if (statements.size() != 1) {
      throw SqlState.SYNTAX_ERROR.error("Syntax error: a semicolon is out of place");
    }
    return statements.get(0);
  }
}
