package io.dgcc.parser;

import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Source;
import io.dgcc.parser.ast.TypeName;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** The small pieces that statements are made of. The readers of statements extend it. */
class Clauses {
  final Grammar in;

  Clauses(Grammar in) {
    this.in = in;
  }

  final SqlNode expression() {
    return checked(in.Expression());
  }

  final SqlNode query() {
    return checked(in.Query());
  }

  static SqlNode checked(SqlNode node) {
    Nodes.checkDepth(node, 0);
    return node;
  }

  /** Reads an expression after these words, if they come next. */
  final @Nullable SqlNode expressionAfter(String... words) {
    return in.accept(words) ? expression() : null;
  }

  final Source expressionSource() {
    return source(false);
  }

  /** Reads a query or an expression that is kept in the schema, with its text. */
  final Source source(boolean query) {
    Token first = in.getToken(1);
    int parameters = in.parameterCount();
    SqlNode node = query ? query() : expression();
    if (in.parameterCount() != parameters) {
      throw TokenCursor.unsupported("A parameter in a definition", first.pos());
    }
    return new Source(node, in.textFrom(first.start));
  }

  final SqlIdentifier name() {
    requireName();
    return in.SimpleIdentifier();
  }

  final SqlIdentifier qualifiedName() {
    requireName();
    SqlIdentifier name = in.CompoundIdentifier();
    if (name.isStar()) {
      throw TokenCursor.invalid("unexpected \"*\", expected a name", in.getPos());
    }
    return name;
  }

  private void requireName() {
    if (!in.atName()) {
      throw in.unexpected("a name");
    }
  }

  final List<SqlIdentifier> namesInParentheses() {
    return inParentheses(this::name);
  }

  final <T> List<T> commaList(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (in.accept(","));
    return items;
  }

  final <T> List<T> inParentheses(Supplier<T> item) {
    in.expect("(");
    List<T> items = commaList(item);
    if (!in.accept(")")) {
      throw in.unexpected("a comma or )");
    }
    return items;
  }

  /** Whether a query comes next, inside however many parentheses. */
  final boolean atQuery() {
    int ahead = 1;
    while (ahead <= ParseLimits.QUERY_NESTING
        && in.getToken(ahead).kind == GrammarConstants.LPAREN) {
      ahead++;
    }
    return TokenCursor.startsQuery(in.getToken(ahead));
  }

  final TypeName type() {
    return new TypeReader(in).type();
  }

  final String string() {
    return new LiteralReader(in).text();
  }

  /** Reads a string after this word, if it comes next. */
  final @Nullable String stringAfter(String word) {
    return in.accept(word) ? string() : null;
  }

  final long wholeNumber() {
    boolean negative = !in.accept("+") && in.accept("-");
    try {
      if (in.atKind(GrammarConstants.NUMBER)) {
        long value =
            Long.parseLong(negative ? "-".concat(in.getToken(1).image) : in.getToken(1).image);
        in.getNextToken();
        return value;
      }
    } catch (NumberFormatException e) {
      throw in.unexpected("a whole number that fits a BIGINT");
    }
    throw in.unexpected("a whole number");
  }

  final boolean ifExists() {
    return in.accept("IF", "EXISTS");
  }

  final boolean ifNotExists() {
    return in.accept("IF", "NOT", "EXISTS");
  }

  final Ddl.Behavior behavior() {
    if (in.accept("CASCADE")) {
      in.accept("CONSTRAINTS");
      return Ddl.Behavior.CASCADE;
    }
    return in.accept("RESTRICT") ? Ddl.Behavior.RESTRICT : Ddl.Behavior.UNSPECIFIED;
  }
}
