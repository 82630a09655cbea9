package io.dgcc.parser;

/** Makes the grammar's tokens from what {@link SqlScanner} finds. */
final class Lexer implements TokenManager {

  private final String sql;
  private final SqlScanner scanner;
  private final LineCounter lines;
  private int count;
  private String secondWord = "";
  private String lastWord = "";

  Lexer(String sql) {
    this.sql = sql;
    this.scanner = new SqlScanner(sql);
    this.lines = new LineCounter(sql);
  }

  @Override
  public Token getNextToken() {
    Token token = new Token();
    boolean found = scanner.advance();
    locate(token);
    if (found && ++count > ParseLimits.STATEMENT_TOKENS) {
      throw token.failure(
          ParseFailure.Kind.TOO_LARGE,
          "The statement has more than " + ParseLimits.STATEMENT_TOKENS + " tokens");
    }
    token.kind =
        switch (scanner.kind()) {
          case WORD -> word(token, Letters.upper(scanner.text()), GrammarConstants.IDENTIFIER);
          case SYMBOL -> word(token, symbol(), GrammarConstants.SYMBOL);
          case QUOTED_NAME -> value(token, name(token), GrammarConstants.IDENTIFIER);
          case STRING -> value(token, unquote(token), GrammarConstants.STRING);
          case BINARY -> value(token, unquote(token), GrammarConstants.BINARY_STRING);
          case NUMBER -> value(token, scanner.text(), GrammarConstants.NUMBER);
          case PARAMETER -> value(token, scanner.text(), GrammarConstants.PARAMETER);
          case END -> GrammarConstants.EOF;
          case UNCLOSED ->
              throw token.failure(
                  ParseFailure.Kind.SYNTAX,
                  "Syntax error: unclosed "
                      + (sql.charAt(token.start) == '/' ? "comment" : "quote"));
        };
    secondWord = count == 2 ? token.word : secondWord;
    lastWord = token.word;
    return token;
  }

  private void locate(Token token) {
    token.start = scanner.start();
    token.end = scanner.end();
    lines.moveTo(token.start);
    token.beginLine = lines.line();
    token.beginColumn = lines.column();
    locateEnd(token);
  }

  private void locateEnd(Token token) {
    lines.moveTo(token.end - 1);
    token.endLine = lines.line();
    token.endColumn = lines.column();
  }

  /** The standard lets a trigraph stand for a bracket. */
  private String symbol() {
    return scanner.is("??(") ? "[" : scanner.is("??)") ? "]" : scanner.text();
  }

  private static int word(Token token, String word, int otherwise) {
    token.word = word;
    return value(token, word, Grammar.kindOf(word, otherwise));
  }

  private static int value(Token token, String image, int kind) {
    token.image = image;
    return kind;
  }

  private String name(Token token) {
    String name = unquote(token);
    if (name.isEmpty() && !namesUser()) {
      throw token.failure(ParseFailure.Kind.SYNTAX, "Syntax error: a name must not be empty");
    }
    return sql.charAt(token.start) == '`' ? Letters.upper(name) : name;
  }

  /** H2's first user has no name unless it was given one, and H2's scripts create that user. */
  private boolean namesUser() {
    return secondWord.equals("USER")
        || (secondWord.equals("SCHEMA") && lastWord.equals("AUTHORIZATION"));
  }

  private String unquote(Token token) {
    return switch (sql.charAt(token.start)) {
      case '$' -> sql.substring(token.start + 2, token.end - 2);
      case '\'', '"', '`' -> SqlScanner.unquote(sql, token.start, token.end);
      case 'U', 'u' -> unicode(token);
      case 'E', 'e' -> Escapes.ofBackslashes(sql.substring(token.start + 2, token.end - 1), token);
      default -> SqlScanner.unquote(sql, token.start + 1, token.end);
    };
  }

  /**
   * A {@code U&} string or name. The token grows over a UESCAPE, and over the strings that come
   * before that.
   */
  private String unicode(Token token) {
    String first = SqlScanner.unquote(sql, token.start + 2, token.end);
    StringBuilder all = new StringBuilder(first);
    SqlScanner ahead = scanner.peek();
    for (; scanner.kind() == SqlScanner.Kind.STRING && isPlainString(ahead); ahead.advance()) {
      all.append(SqlScanner.unquote(sql, ahead.start(), ahead.end()));
    }
    if (!ahead.is("UESCAPE") || !ahead.advance() || !isPlainString(ahead)) {
      return Escapes.ofUnicode(first, "\\", token);
    }
    while (scanner.end() < ahead.end()) {
      scanner.advance();
    }
    token.end = scanner.end();
    locateEnd(token);
    return Escapes.ofUnicode(
        all.toString(), SqlScanner.unquote(sql, ahead.start(), ahead.end()), token);
  }

  private boolean isPlainString(SqlScanner at) {
    return at.kind() == SqlScanner.Kind.STRING && sql.charAt(at.start()) == '\'';
  }
}
