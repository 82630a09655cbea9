package io.dgcc.parser;

import io.dgcc.parser.ast.Dml;
import io.dgcc.parser.ast.NarrowedTable;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.parser.ast.TypeName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * The base of the generated grammar: the place in the tokens, which productions and readers share,
 * and the state of one statement. A "word" here is an unquoted word in upper case, or a symbol.
 */
abstract class TokenCursor {
  private static final int EXCERPT_LENGTH = 40;
  private static final Set<String> PREDICATES =
      Set.of(
          "=", "<", ">", "<=", ">=", "<>", "!=", "IS", "IN", "BETWEEN", "LIKE", "~", "~*", "!~",
          "!~*");
  private static final Set<String> NEGATABLE = Set.of("IN", "BETWEEN", "LIKE", "ILIKE", "REGEXP");

  private String sql = "";
  private int nesting;
  private int queryNesting;
  private int parameterCount;
  private boolean numberedParameters;
  private boolean inRoutine;
  private @Nullable Runnable intoReader;

  /**
   * The {@code FINAL TABLE} or {@code OLD TABLE} that was read and has not been given its query.
   */
  Dml.@Nullable Delta delta;

  int deltaTables;

  /** Whether the statement has an {@code @name}. */
  boolean readsVariables;

  /** Where the typed strings go, if anyone asks for them. */
  @Nullable Set<TypedString> typedStrings;

  /** The token that many places on; 0 is the one last read. */
  abstract Token getToken(int ahead);

  abstract Token getNextToken();

  abstract boolean isName(Token token);

  abstract SqlIdentifier SimpleIdentifier();

  static Grammar open(String sql) {
    if (sql.length() > ParseLimits.STATEMENT_LENGTH) {
      throw new ParseFailure(
          ParseFailure.Kind.TOO_LARGE,
          "The statement is longer than " + ParseLimits.STATEMENT_LENGTH + " characters",
          1,
          1);
    }
    Grammar grammar = new Grammar(new Lexer(sql));
    ((TokenCursor) grammar).sql = sql;
    return grammar;
  }

  /** The place of the token last read. */
  final SqlParserPos getPos() {
    return getToken(0).pos();
  }

  final SqlParserPos nextPos() {
    return getToken(1).pos();
  }

  /** The next token's word, or empty. */
  final String word() {
    return getToken(1).word;
  }

  final boolean at(String word) {
    return word().equals(word);
  }

  /** Whether these words come next, in this order. */
  final boolean at(String... words) {
    for (int i = 0; i < words.length; i++) {
      if (!getToken(i + 1).word.equals(words[i])) {
        return false;
      }
    }
    return true;
  }

  final boolean atAny(String... words) {
    return Arrays.asList(words).contains(word());
  }

  final boolean atKind(int kind) {
    return getToken(1).kind == kind;
  }

  final boolean atName() {
    return isName(getToken(1));
  }

  final boolean atEnd() {
    return atKind(GrammarConstants.EOF) || at(";");
  }

  final boolean atQuery() {
    return startsQuery(getToken(1));
  }

  static boolean startsQuery(Token token) {
    return switch (token.kind) {
      case GrammarConstants.SELECT,
          GrammarConstants.WITH,
          GrammarConstants.VALUES,
          GrammarConstants.TABLE ->
          true;
      default -> false;
    };
  }

  final boolean atPredicate() {
    return at("NOT")
        ? NEGATABLE.contains(getToken(2).word)
        : PREDICATES.contains(word()) || NEGATABLE.contains(word());
  }

  final boolean atSuffix() {
    return at("[")
        || at("::")
        || at(".")
        || (at("FORMAT") && at("FORMAT", "JSON"))
        || TypeReader.isIntervalField(word())
        || (at("AT") && (at("AT", "TIME") || at("AT", "LOCAL")));
  }

  /** Reads these words if they all come next. */
  final boolean accept(String... words) {
    if (!at(words)) {
      return false;
    }
    for (int i = 0; i < words.length; i++) {
      getNextToken();
    }
    return true;
  }

  final boolean acceptAny(String... words) {
    return atAny(words) && accept(word());
  }

  final void expect(String... words) {
    for (String word : words) {
      if (!accept(word)) {
        throw unexpected(word);
      }
    }
  }

  /** Reads a constant's name, with a space for each underscore, if one comes next. */
  final <E extends Enum<E>> @Nullable E acceptConstant(E[] constants) {
    for (E constant : constants) {
      if (accept(constant.name().split("_", -1))) {
        return constant;
      }
    }
    return null;
  }

  /** Reads an alias, with or without AS, if one comes next. */
  final @Nullable SqlIdentifier alias() {
    boolean clause =
        atAny("INTO", "RETURNING", "COLLATE") || (inRoutine && at("DO")) || atIndexHint();
    return accept("AS") || (atName() && !clause) ? SimpleIdentifier() : null;
  }

  /** The table's name just read, with the {@code USE COLUMNS} after it if there is one. */
  final SqlIdentifier narrowed(SqlIdentifier table) {
    SqlParserPos start = nextPos();
    if (!accept("USE", "COLUMNS", "(")) {
      return table;
    }
    List<NarrowedTable.Use> uses = new ArrayList<>();
    if (!at(")")) {
      do {
        SqlIdentifier column = SimpleIdentifier();
        uses.add(new NarrowedTable.Use(column, accept("AS") ? SimpleIdentifier() : column));
      } while (accept(","));
    }
    expect(")");
    return new NarrowedTable(table, uses, start.plus(getPos()));
  }

  final SqlNode cast(SqlNode value, TypeName type) {
    noteCast(value, type);
    return Nodes.cast(value, type);
  }

  final void noteCast(SqlNode value, TypeName type) {
    if (value instanceof TextLiteral literal && literal.form() == TextLiteral.Form.STRING) {
      note(new TypedString(literal.getParserPosition(), literal.text(), type, true));
    }
  }

  final void note(TypedString string) {
    if (typedStrings != null) {
      typedStrings.add(string);
    }
  }

  private boolean atIndexHint() {
    return at("USE", "INDEX") || at("FORCE", "INDEX", "(") || at("IGNORE", "INDEX", "(");
  }

  final void skipIndexHint() {
    if (atIndexHint()) {
      expect(word(), "INDEX", "(");
      while (!accept(")")) {
        if (!accept("PRIMARY")) {
          SimpleIdentifier();
        }
        accept(",");
      }
    }
  }

  final void enterRoutine() {
    inRoutine = true;
  }

  /**
   * Names what reads the targets after INTO in the outermost SELECT; elsewhere INTO is an error.
   */
  final void onInto(@Nullable Runnable reader) {
    intoReader = reader;
  }

  final void acceptInto() {
    Runnable reader = intoReader;
    if (reader != null && queryNesting <= 1 && accept("INTO")) {
      intoReader = null;
      reader.run();
    }
  }

  /** Reads the name after the {@code @} just read. */
  final String variableName() {
    Token name = getToken(1);
    if (!isName(name) && (name.word.isEmpty() || !Letters.startsName(name.word.codePointAt(0)))) {
      throw at("@")
          ? unsupported("A system variable with @@", getPos())
          : unexpected("the name of a variable");
    }
    return getNextToken().image;
  }

  /** The variable that starts with the {@code @} just read. */
  final SqlNode variable() {
    SqlParserPos pos = getPos();
    String name = variableName();
    if (at(":", "=") || at(":=")) {
      throw unsupported(
          "Assigning to an @ variable anywhere but in a SET statement of its own", pos);
    }
    readsVariables = true;
    return Nodes.function("@", pos, List.of(TextLiteral.string(name, getPos())));
  }

  /** The parameter just read. */
  final SqlDynamicParam parameter() {
    Token token = getToken(0);
    boolean numbered = token.image.length() > 1;
    if (inRoutine) {
      throw invalid("a routine cannot hold the parameter marker ?", token.pos());
    } else if (parameterCount > 0 && numbered != numberedParameters) {
      throw invalid("numbered and unnumbered parameters cannot be mixed", token.pos());
    }
    int number = numbered ? LiteralReader.cappedInt(token.image.substring(1)) : parameterCount + 1;
    if (number == 0) {
      throw invalid("parameters count from 1", token.pos());
    } else if (number > ParseLimits.PARAMETERS) {
      throw token.failure(
          ParseFailure.Kind.TOO_LARGE,
          "The statement has more than " + ParseLimits.PARAMETERS + " parameters");
    }
    numberedParameters = numbered;
    parameterCount = Math.max(parameterCount, number);
    return new SqlDynamicParam(number - 1, token.pos());
  }

  final int parameterCount() {
    return parameterCount;
  }

  /** The text from an offset to the end of the token last read. */
  final String textFrom(int start) {
    return sql.substring(start, getToken(0).end);
  }

  final void enter() {
    if (++nesting > ParseLimits.NESTING) {
      throw getToken(1)
          .failure(
              ParseFailure.Kind.TOO_COMPLEX,
              "The statement is nested more than " + ParseLimits.NESTING + " deep");
    }
  }

  final void leave() {
    nesting--;
  }

  final void enterQuery() {
    if (++queryNesting > ParseLimits.QUERY_NESTING) {
      throw getToken(1)
          .failure(
              ParseFailure.Kind.TOO_COMPLEX,
              "Queries are nested more than " + ParseLimits.QUERY_NESTING + " deep");
    }
  }

  final void leaveQuery() {
    queryNesting--;
  }

  /** Fails, naming an unsupported feature, if its words come next. */
  final void refuse(String feature, String... words) {
    if (at(words)) {
      throw unsupported(feature, nextPos());
    }
  }

  final void refusePartialPredicate() {
    if (atPartialPredicate()) {
      throw unsupported("A predicate without its left side in a CASE statement", nextPos());
    }
  }

  /**
   * Whether the right side of a predicate comes next, as it may after WHEN. A name that is also an
   * operator is followed by no operand.
   */
  final boolean atPartialPredicate() {
    int after = getToken(2).kind;
    return atPredicate()
        && (!atName() || after == GrammarConstants.STRING || after == GrammarConstants.PARAMETER);
  }

  /** A syntax error at the next token. */
  final ParseFailure unexpected(@Nullable String expected) {
    Token token = getToken(1);
    if (at("@")) {
      return unsupported(
          "Assigning to an @ variable anywhere but in a SET statement of its own", token.pos());
    } else if (token.word.equals("SET") && at("SET", "(", "@")) {
      return unsupported("The function SET", token.pos());
    } else if (token.word.equals("&") && at("&", "&")) {
      return unsupported("The operator &&", token.pos());
    } else if (atAny("COLLATE", "OVERLAPS", "RETURNING")) {
      return unsupported(word(), token.pos());
    } else if (token.word.equals("FOR") && at("FOR", "UPDATE")) {
      return unsupported("FOR UPDATE in this place", token.pos());
    }
    return invalid(
        "unexpected " + describe(token) + (expected == null ? "" : ", expected " + expected),
        token.pos());
  }

  private String describe(Token token) {
    return token.kind == GrammarConstants.EOF
        ? "end of statement"
        : excerpt(sql.substring(token.start, token.end));
  }

  /** The start of a user's text, quoted, on one line. */
  static String excerpt(String text) {
    StringBuilder out = new StringBuilder("\"");
    text.codePoints()
        .limit(EXCERPT_LENGTH)
        .forEach(c -> out.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
    return out.append(out.length() <= text.length() ? "...\"" : "\"").toString();
  }

  static ParseFailure invalid(String cause, SqlParserPos pos) {
    return new ParseFailure(
        ParseFailure.Kind.SYNTAX, "Syntax error: " + cause, pos.getLineNum(), pos.getColumnNum());
  }

  static ParseFailure unsupported(String feature, SqlParserPos pos) {
    return new ParseFailure(
        ParseFailure.Kind.UNSUPPORTED,
        feature + " is not supported",
        pos.getLineNum(),
        pos.getColumnNum());
  }
}
