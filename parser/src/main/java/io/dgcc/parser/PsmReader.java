package io.dgcc.parser;

import io.dgcc.parser.ast.Dml;
import io.dgcc.parser.ast.Psm;
import io.dgcc.parser.ast.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads the statements of a routine's body. */
final class PsmReader extends Clauses {
  private static final int SQLSTATE_LENGTH = 5;
  private static final Set<String> NOT_IN_ROUTINES =
      Set.of("CREATE", "ALTER", "DROP", "COMMIT", "ROLLBACK", "SAVEPOINT", "EXECUTE", "PREPARE");

  PsmReader(Grammar in) {
    super(in);
  }

  Statement statement() {
    in.enter();
    SqlParserPos pos = in.nextPos();
    String label = null;
    if (in.atName() && in.getToken(2).word.equals(":")) {
      label = name().getSimple();
      in.expect(":");
    }
    Statement statement = labelled(pos, label);
    if (statement != null) {
      endLabel(label);
    } else if (label != null) {
      throw in.unexpected("BEGIN, WHILE, LOOP, REPEAT or FOR after a label");
    } else {
      statement = unlabelled(pos);
    }
    in.leave();
    return statement;
  }

  /** Statements, each with its semicolon, up to a word that closes them. */
  private List<Statement> statements() {
    List<Statement> statements = new ArrayList<>();
    while (!in.atAny("END", "ELSE", "ELSEIF", "WHEN", "UNTIL")) {
      statements.add(statement());
      in.expect(";");
    }
    return statements;
  }

  private List<Statement> statementsThrough(String... end) {
    List<Statement> statements = statements();
    in.expect(end);
    return statements;
  }

  private void endLabel(@Nullable String label) {
    if (label != null && in.atName()) {
      if (!in.getToken(1).image.equals(label)) {
        throw in.unexpected("the label " + TokenCursor.excerpt(label));
      }
      in.getNextToken();
    }
  }

  private @Nullable Statement labelled(SqlParserPos pos, @Nullable String label) {
    if (in.accept("BEGIN")) {
      boolean atomic = !in.accept("NOT", "ATOMIC") && in.accept("ATOMIC");
      return new Psm.Block(pos, label, atomic, statementsThrough("END"));
    } else if (in.accept("WHILE")) {
      SqlNode condition = expression();
      in.expect("DO");
      return new Psm.While(pos, label, condition, statementsThrough("END", "WHILE"));
    } else if (in.accept("LOOP")) {
      return new Psm.Loop(pos, label, statementsThrough("END", "LOOP"));
    } else if (in.accept("REPEAT")) {
      Psm.Repeat repeat = new Psm.Repeat(pos, label, statementsThrough("UNTIL"), expression());
      in.expect("END", "REPEAT");
      return repeat;
    }
    return in.accept("FOR") ? forLoop(pos, label) : null;
  }

  private Statement forLoop(SqlParserPos pos, @Nullable String label) {
    SqlIdentifier row = null;
    if (in.atName() && in.getToken(2).word.equals("AS")) {
      row = name();
      in.expect("AS");
    }
    if (in.atName()
        && (in.getToken(2).word.equals("CURSOR") || !WriteReader.VERBS.contains(in.word()))) {
      name();
      in.expect("CURSOR", "FOR");
    }
    Dml.Rows query = new DmlReader(in).rows();
    in.expect("DO");
    return new Psm.For(pos, label, row, query, statementsThrough("END", "FOR"));
  }

  private Statement unlabelled(SqlParserPos pos) {
    if (in.accept("DECLARE")) {
      return declaration(pos);
    } else if (in.accept("SET")) {
      return assignment(pos);
    } else if (in.accept("IF")) {
      return conditional(pos);
    } else if (in.accept("CASE")) {
      return choice(pos);
    } else if (in.accept("LEAVE")) {
      return new Psm.Leave(pos, name().getSimple());
    } else if (in.accept("ITERATE")) {
      return new Psm.Iterate(pos, name().getSimple());
    } else if (in.accept("RETURN")) {
      return new Psm.Return(pos, in.atEnd() ? null : expression());
    } else if (in.atAny("SIGNAL", "RESIGNAL")) {
      return signal(pos, in.getNextToken().word.equals("RESIGNAL"));
    } else if (in.accept("GET")) {
      return diagnostics(pos);
    } else if (in.accept("OPEN")) {
      return new Psm.Open(pos, name());
    } else if (in.accept("CLOSE")) {
      return new Psm.Close(pos, name());
    } else if (in.accept("FETCH")) {
      in.accept("NEXT");
      in.accept("FROM");
      SqlIdentifier cursor = name();
      in.expect("INTO");
      return new Psm.Fetch(pos, cursor, commaList(this::target));
    }
    return data(pos);
  }

  /** {@code SET a = 1, b = 2} assigns both at once, as {@code SET (a, b) = (1, 2)} does. */
  private Statement assignment(SqlParserPos pos) {
    if (in.at("(")) {
      List<Psm.Target> targets = inParentheses(this::target);
      in.expect("=");
      return new Psm.Assign(pos, targets, expression());
    }
    List<Psm.Target> targets = new ArrayList<>();
    List<SqlNode> values =
        commaList(
            () -> {
              targets.add(target());
              in.expect("=");
              return expression();
            });
    return new Psm.Assign(
        pos,
        targets,
        values.size() == 1 ? values.get(0) : SqlStdOperatorTable.ROW.createCall(pos, values));
  }

  private Statement data(SqlParserPos pos) {
    if (NOT_IN_ROUTINES.contains(in.word())) {
      throw TokenCursor.unsupported(in.word() + " in a routine", pos);
    }
    if (in.accept("TRUNCATE")) {
      in.accept("TABLE");
      Dml.Target table = new Dml.Target(qualifiedName(), null);
      in.refuse("RESTART IDENTITY in a routine", "RESTART");
      in.accept("CONTINUE", "IDENTITY");
      return new Dml.Delete(pos, table, Dml.Search.ALL, true);
    }
    List<Psm.Target> into = new ArrayList<>();
    DmlReader reader = new DmlReader(in);
    if (atQuery() && !reader.atWithBeforeWrite()) {
      in.onInto(() -> into.addAll(commaList(this::target)));
    }
    Dml statement = reader.statement();
    in.onInto(null);
    if (statement == null) {
      throw in.unexpected("a statement");
    } else if (statement instanceof Dml.Delta delta && delta.returning() && in.accept("INTO")) {
      into.addAll(commaList(this::target));
    }
    return statement instanceof Dml.Rows query && !into.isEmpty()
        ? new Psm.SelectInto(pos, into, query)
        : statement;
  }

  private Psm.Target target() {
    SqlIdentifier name = qualifiedName();
    SqlNode index = expressionAfter("[");
    if (index != null) {
      in.expect("]");
    }
    return new Psm.Target(name, index);
  }

  private Statement declaration(SqlParserPos pos) {
    in.refuse("DECLARE TABLE", "TABLE");
    if (in.getToken(2).word.equals("HANDLER")) {
      Psm.HandlerKind kind = in.acceptConstant(Psm.HandlerKind.values());
      if (kind == null) {
        throw in.unexpected("CONTINUE, EXIT or UNDO");
      }
      in.expect("HANDLER", "FOR");
      return new Psm.DeclareHandler(pos, kind, commaList(this::handledCondition), statement());
    }
    List<SqlIdentifier> names = commaList(this::name);
    if (names.size() == 1 && in.accept("CONDITION")) {
      return new Psm.DeclareCondition(pos, names.get(0), in.accept("FOR") ? sqlState() : null);
    } else if (names.size() == 1
        && in.atAny("CURSOR", "SCROLL", "NO", "INSENSITIVE", "ASENSITIVE")) {
      return cursor(pos, names.get(0));
    }
    return new Psm.DeclareVariables(pos, names, type(), expressionAfter("DEFAULT"));
  }

  private Statement cursor(SqlParserPos pos, SqlIdentifier name) {
    in.acceptAny("INSENSITIVE", "ASENSITIVE");
    if (!in.accept("NO", "SCROLL")) {
      in.accept("SCROLL");
    }
    in.expect("CURSOR");
    if (!in.accept("WITH", "HOLD")) {
      in.accept("WITHOUT", "HOLD");
    }
    boolean withReturn = !in.accept("WITHOUT", "RETURN") && in.accept("WITH", "RETURN");
    in.expect("FOR");
    return new Psm.DeclareCursor(pos, name, withReturn, new DmlReader(in).rows());
  }

  private Psm.Condition handledCondition() {
    SqlParserPos pos = in.nextPos();
    Psm.ConditionKind kind =
        in.acceptConstant(
            new Psm.ConditionKind[] {
              Psm.ConditionKind.SQLEXCEPTION,
              Psm.ConditionKind.SQLWARNING,
              Psm.ConditionKind.NOT_FOUND
            });
    return kind == null ? condition() : new Psm.Condition(pos, kind, "");
  }

  private Psm.Condition condition() {
    SqlParserPos pos = in.nextPos();
    return in.at("SQLSTATE")
        ? new Psm.Condition(pos, Psm.ConditionKind.SQLSTATE, sqlState())
        : new Psm.Condition(pos, Psm.ConditionKind.NAMED, name().getSimple());
  }

  private String sqlState() {
    in.expect("SQLSTATE");
    in.accept("VALUE");
    String state = string();
    if (state.length() != SQLSTATE_LENGTH || state.startsWith("00")) {
      throw TokenCursor.invalid(
          "a SQLSTATE has five characters and does not start with 00, unlike "
              + TokenCursor.excerpt(state),
          in.getPos());
    }
    return state;
  }

  private Statement signal(SqlParserPos pos, boolean resignal) {
    Psm.Condition condition = resignal && (in.atEnd() || in.at("SET")) ? null : condition();
    if (!in.accept("SET")) {
      return new Psm.Signal(pos, resignal, condition, null);
    }
    in.expect("MESSAGE_TEXT", "=");
    return new Psm.Signal(pos, resignal, condition, expression());
  }

  private Statement diagnostics(SqlParserPos pos) {
    in.acceptAny("CURRENT", "STACKED");
    in.expect("DIAGNOSTICS");
    if (in.atAny("CONDITION", "EXCEPTION") && in.getToken(2).kind == GrammarConstants.NUMBER) {
      in.getNextToken();
      if (wholeNumber() != 1) {
        throw TokenCursor.unsupported("A condition other than number 1", in.getPos());
      }
    }
    return new Psm.GetDiagnostics(pos, commaList(this::diagnostic));
  }

  private Psm.Diagnostic diagnostic() {
    Psm.Target target = target();
    in.expect("=");
    for (Psm.DiagnosticItem item : Psm.DiagnosticItem.values()) {
      if (in.accept(item.name())) {
        return new Psm.Diagnostic(target, item);
      }
    }
    throw in.unexpected("ROW_COUNT, MESSAGE_TEXT or RETURNED_SQLSTATE");
  }

  private Statement conditional(SqlParserPos pos) {
    List<Psm.Branch> branches = new ArrayList<>();
    do {
      SqlNode condition = expression();
      in.expect("THEN");
      branches.add(new Psm.Branch(condition, statements()));
    } while (in.accept("ELSEIF"));
    List<Statement> otherwise = in.accept("ELSE") ? statements() : List.of();
    in.expect("END", "IF");
    return new Psm.If(pos, branches, otherwise);
  }

  private Statement choice(SqlParserPos pos) {
    SqlNode operand = in.at("WHEN") ? null : expression();
    List<Psm.When> whens = new ArrayList<>();
    do {
      in.expect("WHEN");
      in.refusePartialPredicate();
      List<SqlNode> values = operand == null ? List.of(expression()) : commaList(this::expression);
      in.expect("THEN");
      whens.add(new Psm.When(values, statements()));
    } while (in.at("WHEN"));
    List<Statement> otherwise = in.accept("ELSE") ? statements() : null;
    in.expect("END", "CASE");
    return new Psm.Case(pos, operand, whens, otherwise);
  }
}
