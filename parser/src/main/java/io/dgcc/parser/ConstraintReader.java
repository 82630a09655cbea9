package io.dgcc.parser;

import static java.util.Objects.requireNonNull;

import io.dgcc.parser.ast.Constraint;
import io.dgcc.parser.ast.Source;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads constraints, and the columns of keys and indexes. */
final class ConstraintReader extends Clauses {
  ConstraintReader(Grammar in) {
    super(in);
  }

  boolean atTableConstraint() {
    return in.atAny("CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN");
  }

  Constraint tableConstraint() {
    SqlParserPos pos = in.nextPos();
    Constraint constraint = body(pos, constraintName(), null);
    if (constraint == null) {
      throw in.unexpected("PRIMARY KEY, UNIQUE, FOREIGN KEY or CHECK");
    }
    return constraint;
  }

  /** Reads {@code CONSTRAINT name}, if it comes next. */
  @Nullable SqlIdentifier constraintName() {
    if (!in.accept("CONSTRAINT")) {
      return null;
    }
    ifNotExists();
    SqlIdentifier name = qualifiedName();
    stringAfter("COMMENT");
    return name;
  }

  /** Reads a constraint after its name, if one comes next; {@code column} is the one it follows. */
  @Nullable Constraint body(
      SqlParserPos pos, @Nullable SqlIdentifier name, @Nullable SqlIdentifier column) {
    Constraint constraint;
    if (in.accept("PRIMARY")) {
      in.expect("KEY");
      in.accept("HASH");
      constraint = new Constraint.PrimaryKey(pos, name, key(column));
    } else if (in.accept("UNIQUE")) {
      nullsDistinct();
      boolean named = column == null && in.acceptAny("KEY", "INDEX") && in.atName();
      SqlIdentifier indexName = named ? name() : null;
      constraint = new Constraint.Unique(pos, name != null ? name : indexName, key(column));
    } else if (in.accept("CHECK")) {
      constraint = new Constraint.Check(pos, name, withoutParentheses(), false);
    } else if (column == null && in.accept("FOREIGN")) {
      in.expect("KEY");
      constraint = references(pos, name, namesInParentheses());
    } else if (column != null && in.at("REFERENCES")) {
      constraint = references(pos, name, List.of(column));
    } else {
      return null;
    }
    in.accept("NOT", "DEFERRABLE");
    in.accept("INITIALLY", "IMMEDIATE");
    in.refuse("A DEFERRABLE constraint", "DEFERRABLE");
    in.refuse("A DEFERRABLE constraint", "INITIALLY");
    if (in.accept("NOCHECK")) {
      if (constraint instanceof Constraint.Check check) {
        return new Constraint.Check(pos, name, check.condition(), true);
      } else if (constraint instanceof Constraint.ForeignKey key) {
        return new Constraint.ForeignKey(
            pos,
            name,
            key.columns(),
            key.parent(),
            key.parentColumns(),
            key.onDelete(),
            key.onUpdate(),
            true);
      }
    }
    return constraint;
  }

  void nullsDistinct() {
    in.accept("NULLS", "DISTINCT");
    in.refuse("NULLS NOT DISTINCT", "NULLS", "NOT");
    in.refuse("NULLS ALL DISTINCT", "NULLS", "ALL");
  }

  private List<Constraint.KeyColumn> key(@Nullable SqlIdentifier column) {
    return column == null ? keyColumns() : List.of(new Constraint.KeyColumn(column, false, null));
  }

  List<Constraint.KeyColumn> keyColumns() {
    return inParentheses(this::keyColumn);
  }

  private Constraint.KeyColumn keyColumn() {
    SqlIdentifier name = name();
    in.refuse("An index on an expression", "(");
    boolean descending = !in.accept("ASC") && in.accept("DESC");
    if (in.accept("NULLS", "FIRST")) {
      return new Constraint.KeyColumn(name, descending, true);
    }
    return new Constraint.KeyColumn(name, descending, in.accept("NULLS", "LAST") ? false : null);
  }

  /** H2 takes any expression here; the parentheses that are usual are not part of its text. */
  Source withoutParentheses() {
    Token open = in.getToken(1);
    Source source = expressionSource();
    Token close = open;
    int depth = open.kind == GrammarConstants.LPAREN ? 1 : 0;
    Token inner = open;
    while (depth > 0) {
      inner = close;
      close = requireNonNull(close.next);
      depth +=
          close.kind == GrammarConstants.LPAREN
              ? 1
              : close.kind == GrammarConstants.RPAREN ? -1 : 0;
    }
    if (close.equals(open)
        || !close.equals(in.getToken(0))
        || source.node().isA(SqlKind.QUERY)
        || source.node().getKind() == SqlKind.ROW) {
      return source;
    }
    return new Source(
        source.node(),
        source
            .text()
            .substring(requireNonNull(open.next).start - open.start, inner.end - open.start));
  }

  private Constraint references(
      SqlParserPos pos, @Nullable SqlIdentifier name, List<SqlIdentifier> columns) {
    in.expect("REFERENCES");
    SqlIdentifier parent = in.at("(") ? null : qualifiedName();
    List<SqlIdentifier> parentColumns = in.at("(") ? namesInParentheses() : List.of();
    in.accept("MATCH", "SIMPLE");
    in.refuse("MATCH FULL or PARTIAL", "MATCH");
    Constraint.Action onDelete = Constraint.Action.NO_ACTION;
    Constraint.Action onUpdate = Constraint.Action.NO_ACTION;
    while (true) {
      if (in.accept("ON", "DELETE")) {
        onDelete = action();
      } else if (in.accept("ON", "UPDATE")) {
        onUpdate = action();
      } else {
        return new Constraint.ForeignKey(
            pos, name, columns, parent, parentColumns, onDelete, onUpdate, false);
      }
    }
  }

  private Constraint.Action action() {
    Constraint.Action action = in.acceptConstant(Constraint.Action.values());
    if (action == null) {
      throw in.unexpected("CASCADE, RESTRICT, NO ACTION, SET NULL or SET DEFAULT");
    }
    return action;
  }
}
