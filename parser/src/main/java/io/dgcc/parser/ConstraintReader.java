package io.dgcc.parser;

import static java.util.Objects.requireNonNull;

import io.dgcc.parser.ast.Constraint;
import io.dgcc.parser.ast.Source;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads constraints, and the columns of keys and indexes. */
final class ConstraintReader extends DdlClauses {
  /** What was said after the name of the constraint that is being read. */
  private @Nullable String comment;

  ConstraintReader(DdlClauses outer) {
    super(outer);
  }

  boolean atTableConstraint() {
    return in.atAny("CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN")
        || atIndex()
        || (in.atAny("FULLTEXT", "SPATIAL")
            && Set.of("KEY", "INDEX").contains(in.getToken(2).word));
  }

  /** KEY and INDEX may also name a column, whose type has no name in its parentheses. */
  private boolean atIndex() {
    int open = in.isName(in.getToken(2)) ? 3 : 2;
    return in.atAny("KEY", "INDEX")
        && in.getToken(open).word.equals("(")
        && in.isName(in.getToken(open + 1))
        && !in.getToken(open + 1).word.equals("MAX");
  }

  Constraint tableConstraint() {
    SqlParserPos pos = in.nextPos();
    in.refuse("A FULLTEXT index", "FULLTEXT");
    in.refuse("A SPATIAL index", "SPATIAL");
    if (in.acceptAny("KEY", "INDEX")) {
      SqlIdentifier name = in.at("(") ? null : name();
      List<Constraint.KeyColumn> columns = keyColumns();
      return new Constraint.Index(pos, name, commentClause(), columns, null, List.of());
    }
    Constraint constraint = body(pos, constraintName(), null);
    if (constraint == null) {
      throw in.unexpected("PRIMARY KEY, UNIQUE, FOREIGN KEY or CHECK");
    }
    return constraint;
  }

  /** Reads {@code CONSTRAINT name}, if it comes next. */
  @Nullable SqlIdentifier constraintName() {
    comment = null;
    if (!in.accept("CONSTRAINT")) {
      return null;
    }
    ifNotExists();
    SqlIdentifier name = qualifiedName();
    comment = commentClause();
    return name;
  }

  /** Reads a constraint after its name, if one comes next; {@code column} is the one it follows. */
  @Nullable Constraint body(
      SqlParserPos pos, @Nullable SqlIdentifier name, @Nullable SqlIdentifier column) {
    Constraint constraint;
    if (in.accept("PRIMARY")) {
      in.expect("KEY");
      in.accept("HASH");
      constraint = new Constraint.PrimaryKey(pos, name, comment, key(column), false);
    } else if (in.accept("UNIQUE")) {
      Constraint.Nulls nulls = nullsDistinct();
      SqlIdentifier indexName = null;
      if (column == null) {
        in.acceptAny("KEY", "INDEX");
        indexName = in.atName() ? name() : null;
      } else {
        in.accept("KEY");
      }
      constraint =
          new Constraint.Unique(pos, name != null ? name : indexName, comment, key(column), nulls);
    } else if (in.accept("CHECK")) {
      constraint = new Constraint.Check(pos, name, comment, withoutParentheses(), false);
    } else if (column == null && in.accept("FOREIGN")) {
      in.expect("KEY");
      SqlIdentifier indexName = in.atName() ? name() : null;
      List<SqlIdentifier> columns = namesInParentheses();
      skipIndex();
      constraint = references(pos, name != null ? name : indexName, columns);
    } else if (column != null && in.at("REFERENCES")) {
      constraint = references(pos, name, List.of(column));
    } else {
      return null;
    }
    skipIndex();
    in.accept("NOT", "DEFERRABLE");
    in.accept("INITIALLY", "IMMEDIATE");
    in.refuse("A DEFERRABLE constraint", "DEFERRABLE");
    in.refuse("A DEFERRABLE constraint", "INITIALLY");
    if (in.accept("NOCHECK")) {
      if (constraint instanceof Constraint.Check check) {
        return new Constraint.Check(pos, name, comment, check.condition(), true);
      } else if (constraint instanceof Constraint.ForeignKey key) {
        return new Constraint.ForeignKey(
            pos,
            key.name(),
            comment,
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

  /** Skips the index that H2's scripts propose for a constraint, which finds or makes its own. */
  private void skipIndex() {
    if (in.accept("INDEX")) {
      qualifiedName();
    }
  }

  Constraint.Nulls nullsDistinct() {
    Constraint.Nulls nulls =
        in.accept("NULLS")
            ? in.acceptConstant(Constraint.Nulls.values())
            : Constraint.Nulls.DISTINCT;
    if (nulls == null) {
      throw in.unexpected("DISTINCT, NOT DISTINCT or ALL DISTINCT");
    }
    return nulls;
  }

  private List<Constraint.KeyColumn> key(@Nullable SqlIdentifier column) {
    return column == null ? keyColumns() : List.of(new Constraint.KeyColumn(column, false, null));
  }

  List<Constraint.KeyColumn> keyColumns() {
    skipMethod();
    List<Constraint.KeyColumn> columns = inParentheses(this::keyColumn);
    skipMethod();
    return columns;
  }

  /** Every index here serves both as a tree and as a hash table would. */
  void skipMethod() {
    if (in.accept("USING") && !in.acceptAny("BTREE", "HASH")) {
      throw TokenCursor.unsupported("An index USING " + in.word(), in.nextPos());
    }
  }

  private Constraint.KeyColumn keyColumn() {
    in.refuse("An index on an expression", "(");
    SqlIdentifier name = name();
    in.refuse("An index on an expression or on the start of a column", "(");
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
    skipIndex();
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
            pos, name, comment, columns, parent, parentColumns, onDelete, onUpdate, false);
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
