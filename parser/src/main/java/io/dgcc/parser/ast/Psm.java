package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** A statement of a routine's body. Each list of statements holds {@code Psm} and {@link Dml}. */
public sealed interface Psm extends Statement {
  /** {@code BEGIN .. END}. Declarations are among the statements, in the order written. */
  record Block(SqlParserPos pos, @Nullable String label, boolean atomic, List<Statement> body)
      implements Psm {}

  /** {@code DECLARE a, b type DEFAULT value}. */
  record DeclareVariables(
      SqlParserPos pos, List<SqlIdentifier> names, TypeName type, @Nullable SqlNode initial)
      implements Psm {}

  /** {@code DECLARE name CONDITION [FOR SQLSTATE '..']}. */
  record DeclareCondition(SqlParserPos pos, SqlIdentifier name, @Nullable String sqlState)
      implements Psm {}

  /** {@code DECLARE name CURSOR [WITH RETURN] FOR query}. */
  record DeclareCursor(SqlParserPos pos, SqlIdentifier name, boolean withReturn, Dml.Rows query)
      implements Psm {}

  /** {@code DECLARE .. HANDLER FOR conditions action}. */
  record DeclareHandler(
      SqlParserPos pos, HandlerKind kind, List<Condition> conditions, Statement action)
      implements Psm {}

  /** Where a routine goes on after a handler. */
  enum HandlerKind {
    CONTINUE,
    EXIT,
    UNDO
  }

  /**
   * What a handler catches or a signal raises.
   *
   * @param value the five characters of a SQLSTATE, a declared condition's name, or empty
   */
  record Condition(SqlParserPos pos, ConditionKind kind, String value) {}

  /** How a condition is written. */
  enum ConditionKind {
    SQLSTATE,
    NAMED,
    SQLEXCEPTION,
    SQLWARNING,
    NOT_FOUND
  }

  /** A variable, or the element {@code name[index]} of one. */
  record Target(SqlIdentifier name, @Nullable SqlNode index) {}

  /** {@code SET}. With several targets the value is a {@code ROW} call or a query. */
  record Assign(SqlParserPos pos, List<Target> targets, SqlNode value) implements Psm {}

  /** {@code SELECT .. INTO} or {@code RETURNING .. INTO}; the query no longer holds the targets. */
  record SelectInto(SqlParserPos pos, List<Target> targets, Dml.Rows query) implements Psm {}

  /** {@code IF}, with one branch for it and one for each {@code ELSEIF}. */
  record If(SqlParserPos pos, List<Branch> branches, List<Statement> otherwise) implements Psm {}

  /** Statements and what selects them. */
  record Branch(SqlNode condition, List<Statement> body) {}

  /** {@code CASE}. {@code otherwise} is absent if there is no {@code ELSE}. */
  record Case(
      SqlParserPos pos,
      @Nullable SqlNode operand,
      List<When> whens,
      @Nullable List<Statement> otherwise)
      implements Psm {}

  /** {@code WHEN}: values to compare with the operand or, if there is none, one condition. */
  record When(List<SqlNode> values, List<Statement> body) {}

  /** {@code WHILE .. DO}. */
  record While(SqlParserPos pos, @Nullable String label, SqlNode condition, List<Statement> body)
      implements Psm {}

  /** {@code LOOP}. */
  record Loop(SqlParserPos pos, @Nullable String label, List<Statement> body) implements Psm {}

  /** {@code REPEAT .. UNTIL}. */
  record Repeat(SqlParserPos pos, @Nullable String label, List<Statement> body, SqlNode until)
      implements Psm {}

  /** {@code FOR [row AS] query DO}. */
  record For(
      SqlParserPos pos,
      @Nullable String label,
      @Nullable SqlIdentifier row,
      Dml.Rows query,
      List<Statement> body)
      implements Psm {}

  /** {@code LEAVE}. */
  record Leave(SqlParserPos pos, String label) implements Psm {}

  /** {@code ITERATE}. */
  record Iterate(SqlParserPos pos, String label) implements Psm {}

  /** {@code SIGNAL} or {@code RESIGNAL}; only the latter may lack a condition. */
  record Signal(
      SqlParserPos pos, boolean resignal, @Nullable Condition condition, @Nullable SqlNode message)
      implements Psm {}

  /** {@code GET DIAGNOSTICS}. */
  record GetDiagnostics(SqlParserPos pos, List<Diagnostic> items) implements Psm {}

  /** {@code target = item}. */
  record Diagnostic(Target target, DiagnosticItem item) {}

  /** What {@code GET DIAGNOSTICS} can tell. */
  enum DiagnosticItem {
    ROW_COUNT,
    MESSAGE_TEXT,
    RETURNED_SQLSTATE
  }

  /** {@code OPEN}. */
  record Open(SqlParserPos pos, SqlIdentifier cursor) implements Psm {}

  /** {@code FETCH [NEXT] [FROM] cursor INTO targets}. */
  record Fetch(SqlParserPos pos, SqlIdentifier cursor, List<Target> targets) implements Psm {}

  /** {@code CLOSE}. */
  record Close(SqlParserPos pos, SqlIdentifier cursor) implements Psm {}

  /** {@code RETURN}. */
  record Return(SqlParserPos pos, @Nullable SqlNode value) implements Psm {}
}
