package io.dgcc.parser;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.parser.ast.Ddl;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** The pieces that the readers of one DDL statement share. */
class DdlClauses extends Clauses {
  private static final Set<String> OPERATORS = Set.of("+", "-", "*", "/", "%", "||", "::");

  /** The expressions that the statement has in place of literals. */
  final List<Ddl.Operand> operands;

  DdlClauses(Grammar in) {
    super(in);
    this.operands = new ArrayList<>();
  }

  DdlClauses(DdlClauses outer) {
    super(outer.in);
    this.operands = outer.operands;
  }

  /**
   * Reads a whole number, or NULL, which leaves an option unsaid. So does an expression until it is
   * evaluated.
   */
  final @Nullable Long number() {
    int digits = in.atAny("+", "-") ? 2 : 1;
    Token token = in.getToken(digits);
    if (token.kind == GrammarConstants.NUMBER
        && LiteralReader.isDigits(token.image)
        && !isOperator(digits + 1)) {
      return wholeNumber();
    } else if (!in.accept("NULL")) {
      operand(Ddl.Wanted.NUMBER);
    }
    return null;
  }

  /** Reads a comment's text or NULL. An expression is noted in the same way. */
  final @Nullable String remark() {
    if (in.atKind(GrammarConstants.STRING) && !isOperator(2)) {
      return string();
    } else if (!in.accept("NULL")) {
      operand(Ddl.Wanted.TEXT);
    }
    return null;
  }

  /** Reads {@code COMMENT} and its text, if that comes next. */
  final @Nullable String commentClause() {
    if (!in.accept("COMMENT")) {
      return null;
    }
    in.acceptAny("IS", "=");
    return remark();
  }

  @CanIgnoreReturnValue
  final SqlNode operand(Ddl.Wanted wanted) {
    SqlParserPos start = in.nextPos();
    SqlNode node = expression();
    operands.add(new Ddl.Operand(start.plus(in.getPos()), node, wanted));
    return node;
  }

  private boolean isOperator(int ahead) {
    return OPERATORS.contains(in.getToken(ahead).word);
  }

  /**
   * Reads the name of a character set, a collation or an engine, which may be written as a string.
   */
  @CanIgnoreReturnValue
  final String optionValue() {
    in.accept("=");
    return in.atKind(GrammarConstants.STRING)
        ? string()
        : in.accept("DEFAULT") ? "DEFAULT" : name().getSimple();
  }

  /** Skips PostgreSQL's {@code WITH (name = value, ..)}, which says how to lay out pages. */
  final void skipStorageParameters() {
    if (in.accept("WITH", "(")) {
      do {
        qualifiedName();
        if (in.accept("=") && !in.atEnd()) {
          in.getNextToken();
        }
      } while (in.accept(","));
      in.expect(")");
    }
  }
}
