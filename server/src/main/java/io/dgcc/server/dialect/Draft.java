package io.dgcc.server.dialect;

import io.dgcc.parser.ParseLimits;
import io.dgcc.server.dialect.PgToken.Kind;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.Literals;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One statement's tokens while they are rewritten. A rule replaces a token, or puts text before or
 * after it, so that each piece of the result is known to come from one place in the client's text.
 * A range is {@code from} up to but without {@code to}.
 */
final class Draft {
  /** More than the calls that the parser lets start at one token. */
  private static final int MOST_PREFIX_LENGTH = 40 * ParseLimits.NESTING;

  /** How many times its own length a statement may grow by copies of its parts. */
  private static final int MOST_GROWTH = 8;

  private final String source;
  private final List<PgToken> tokens;

  /** The word or symbol of each token; empty for all others. */
  private final String[] words;

  /** For a token that opens something, the index after what closes it; else 0. */
  private final int[] ends;

  /** Three places for each token: the text before it, its replacement and the text after it. */
  private @Nullable String @Nullable [] edits;

  private long copyBudget;
  private int culprit = -1;

  Draft(String source, List<PgToken> tokens) {
    this.source = source;
    this.tokens = tokens;
    this.words = new String[tokens.size()];
    this.ends = new int[tokens.size()];
    for (int i = 0; i < words.length; i++) {
      PgToken token = tokens.get(i);
      words[i] = token.kind() == Kind.WORD || token.kind() == Kind.SYMBOL ? token.value() : "";
      copyBudget += (long) MOST_GROWTH * (token.end() - token.start() + Long.SIZE);
    }
  }

  /** Respells names and strings, and pairs the brackets and each CASE with its END. */
  void scan() {
    int open = -1; // Until a token is closed, its end holds the index of the one around it.
    for (int i = 0; i < words.length; i++) {
      respell(i);
      String word = words[i];
      if (word.equals("(") || word.equals("[") || (word.equals("CASE") && !is(i - 1, "END"))) {
        ends[i] = open;
        open = i;
        continue;
      }
      boolean closes = word.equals(")") || word.equals("]");
      while ((closes || word.equals(";")) && is(open, "CASE")) {
        open = close(open, 0);
      }
      if (closes && !is(open, word.equals(")") ? "(" : "[")) {
        throw syntaxError(i, "unexpected \"" + word + "\"");
      } else if (closes || (word.equals("END") && is(open, "CASE"))) {
        open = close(open, i + 1);
      }
    }
    while (is(open, "CASE")) {
      open = close(open, 0);
    }
    if (open >= 0) {
      throw syntaxError(open, "unclosed \"" + words[open] + "\"");
    }
  }

  private int close(int open, int end) {
    int around = ends[open];
    ends[open] = end;
    return around;
  }

  private void respell(int i) {
    PgToken token = tokens.get(i);
    switch (token.kind()) {
      case NAME -> set(i, QualifiedName.quote(token.value()));
      case STRING -> {
        if (source.charAt(token.start()) != '\'') {
          set(i, Literals.quote(token.value()));
        }
      }
      case WORD -> {
        if (Keywords.needsQuotes(word(i - 1), token.value(), word(i + 1), i + 1 == size())) {
          words[i] = "";
          set(i, QualifiedName.quote(token.value()));
        }
      }
      case SYMBOL -> {
        if (Operators.isUnknown(token.value())) {
          throw unsupported(i, "The operator " + Literals.excerpt(token.value()));
        }
      }
      case UNCLOSED -> throw syntaxError(i, token.value());
      case NUMBER, PARAMETER -> {}
    }
  }

  int size() {
    return words.length;
  }

  String word(int i) {
    return i >= 0 && i < words.length ? words[i] : "";
  }

  String value(int i) {
    return tokens.get(i).value();
  }

  boolean is(int i, String word) {
    return word(i).equals(word);
  }

  boolean is(int i, String first, String second) {
    return is(i, first) && is(i + 1, second);
  }

  boolean is(int i, Kind kind) {
    return i >= 0 && i < words.length && tokens.get(i).kind() == kind;
  }

  /** Whether a token is a name, or a word that may be one. */
  boolean isName(int i) {
    return is(i, Kind.NAME) || (is(i, Kind.WORD) && !Keywords.isStructural(words[i]));
  }

  /** Whether a token is this name, with or without quotes. */
  boolean names(int i, String name) {
    return isName(i) && value(i).equals(name);
  }

  /** The index after a name and its qualifiers. */
  int afterName(int i) {
    int end = i + 1;
    while (is(end, ".") && (isName(end + 1) || is(end + 1, "*"))) {
      end += 2;
    }
    return end;
  }

  /** The index after a token and all that it opens. */
  int after(int i) {
    return ends[i] > 0 ? ends[i] : i + 1;
  }

  /** The first index in a range, outside its brackets, that passes a test; or else its end. */
  int find(int from, int to, IntPredicate test) {
    int i = from;
    while (i < to && !test.test(i)) {
      i = after(i);
    }
    return Math.min(i, to);
  }

  int find(int from, int to, String word) {
    return find(from, to, i -> is(i, word));
  }

  /** Makes a range one piece that is no operand, so that later rules pass over it. */
  void seal(int from, int to) {
    words[from] = Keywords.SEALED;
    ends[from] = to;
  }

  void set(int i, String text) {
    edits()[3 * i + 1] = text;
  }

  /** Replaces a range and all that was put around its tokens. */
  void replace(int from, int to, String text) {
    for (int i = from; i < to; i++) {
      edits()[3 * i] = null;
      edits()[3 * i + 1] = i == from ? text : "";
      edits()[3 * i + 2] = null;
    }
  }

  void drop(int from, int to) {
    replace(from, to, "");
  }

  void prefix(int i, String text) {
    String old = edit(3 * i);
    if (old.length() > MOST_PREFIX_LENGTH) {
      throw tooComplex(i);
    }
    edits()[3 * i] = text.concat(old);
  }

  void suffix(int i, String text) {
    edits()[3 * i + 2] = edit(3 * i + 2).concat(text);
  }

  /** Makes a range the arguments of a function of {@code PG_CATALOG}. */
  void wrap(int from, int to, String function) {
    prefix(from, "PG_CATALOG." + function + "(");
    suffix(to - 1, ")");
  }

  private @Nullable String[] edits() {
    if (edits == null) {
      edits = new String[3 * words.length];
    }
    return edits;
  }

  private String edit(int place) {
    return Objects.requireNonNullElse(edits()[place], "");
  }

  /** A range as it reads now, for use in another place. */
  String copy(int from, int to) {
    String text = write(from, to, null);
    copyBudget -= text.length();
    if (copyBudget < 0) {
      throw tooComplex(from);
    }
    return text;
  }

  String sql() {
    return edits == null && size() > 0
        ? source.substring(tokens.get(0).start(), tokens.get(size() - 1).end())
        : write(0, size(), null);
  }

  /** The token from which a place in {@link #sql} came, or {@link #size} for the end. */
  int tokenAt(int offset) {
    int[] starts = new int[size()];
    int token = write(0, size(), starts).length() <= offset ? size() : 0;
    while (token + 1 < size() && starts[token + 1] <= offset) {
      token++;
    }
    return token;
  }

  private String write(int from, int to, int @Nullable [] starts) {
    StringBuilder out = new StringBuilder();
    boolean afterEdit = false;
    for (int i = from; i < to; i++) {
      PgToken token = tokens.get(i);

      String own = edits()[3 * i + 1];
      boolean edited = own != null || edits()[3 * i] != null || edits()[3 * i + 2] != null;
      String text = own != null ? own : source.substring(token.start(), token.end());
      text = edited ? edit(3 * i) + text + edit(3 * i + 2) : text;
      int gap = i == from ? token.start() : tokens.get(i - 1).end();
      boolean tight =
          edited && (text.isEmpty() || text.charAt(0) == ',') && source.charAt(gap) == ' ';
      out.append(source, tight && gap + 1 == token.start() ? token.start() : gap, token.start());
      if ((edited || afterEdit) && wouldJoin(out, text)) {
        out.append(' ');
      }
      if (starts != null) {
        starts[i] = out.length();
      }
      out.append(text);
      afterEdit = edited;
    }
    return out.toString();
  }

  /** Whether two pieces could be read as one token, or as the start of a comment. */
  private static boolean wouldJoin(StringBuilder before, String next) {
    if (before.isEmpty() || next.isEmpty()) {
      return false;
    }
    char last = before.charAt(before.length() - 1);
    char first = next.charAt(0);
    return (isWordy(last) && isWordy(first))
        || (PgLexer.isOperatorCharacter(last) && PgLexer.isOperatorCharacter(first));
  }

  private static boolean isWordy(char c) {
    return PgLexer.continuesWord(c) || c == '"' || c == '\'';
  }

  /** The token at which a rule refused the statement, or -1. */
  int culprit() {
    return culprit;
  }

  DbException refusal(int i, DbException failure) {
    culprit = i;
    return failure;
  }

  DbException unsupported(int i, String feature) {
    return refusal(i, DbException.unsupported(feature));
  }

  DbException syntaxError(int i, String cause) {
    return refusal(i, SqlState.SYNTAX_ERROR.error("Syntax error: " + cause));
  }

  DbException tooComplex(int i) {
    return refusal(i, SqlState.STATEMENT_TOO_COMPLEX.error("The statement is nested too deeply"));
  }
}
