package io.dgcc.parser;

import io.dgcc.parser.ast.Dml;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads INSERT, UPDATE, DELETE, MERGE and REPLACE. */
final class WriteReader extends Clauses {
  static final List<String> VERBS = List.of("INSERT", "UPDATE", "DELETE", "MERGE", "REPLACE");

  private static final String EXCLUDED = "EXCLUDED";

  WriteReader(Grammar in) {
    super(in);
  }

  Dml write() {
    SqlParserPos pos = in.nextPos();
    if (in.accept("INSERT")) {
      return insert(pos);
    } else if (in.accept("UPDATE")) {
      return update(pos);
    } else if (in.accept("DELETE")) {
      return delete(pos);
    } else if (in.accept("MERGE")) {
      return merge(pos);
    }
    in.expect("REPLACE", "INTO");
    return new Dml.MergeKey(pos, in.narrowed(qualifiedName()), List.of(), newRows(columns()), true);
  }

  private Dml insert(SqlParserPos pos) {
    boolean ignores = in.accept("IGNORE");
    in.expect("INTO");
    Dml.Target target =
        new Dml.Target(in.narrowed(qualifiedName()), in.accept("AS") ? name() : null);
    Dml.NewRows rows = newRows(columns());
    Dml.OnConflict conflict = null;
    if (in.accept("ON", "CONFLICT")) {
      conflict = onConflict();
    } else if (in.at("AS") || in.at("ON", "DUPLICATE")) {
      conflict = onDuplicateKey();
    } else if (ignores) {
      conflict = new Dml.OnConflict(false, List.of(), null, EXCLUDED, List.of(), null);
    }
    return new Dml.Insert(pos, target, rows, conflict);
  }

  private Dml.OnConflict onConflict() {
    SqlIdentifier constraint = in.accept("ON", "CONSTRAINT") ? name() : null;
    List<SqlIdentifier> columns = List.of();
    if (constraint == null && in.at("(")) {
      columns = inParentheses(this::keyColumn);
      // This only admits partial indexes besides whole ones, and there are none.
      expressionAfter("WHERE");
    }
    in.expect("DO");
    if (in.accept("NOTHING")) {
      return new Dml.OnConflict(false, columns, constraint, EXCLUDED, List.of(), null);
    } else if (!in.accept("UPDATE")) {
      throw in.unexpected("NOTHING or UPDATE");
    } else if (constraint == null && columns.isEmpty()) {
      throw TokenCursor.invalid(
          "ON CONFLICT needs a key's columns or ON CONSTRAINT before DO UPDATE", in.getPos());
    }
    in.expect("SET");
    return new Dml.OnConflict(false, columns, constraint, EXCLUDED, assignments(), where());
  }

  private SqlIdentifier keyColumn() {
    if (expression() instanceof SqlIdentifier column && column.isSimple()) {
      return column;
    }
    throw TokenCursor.unsupported("An expression as the key of ON CONFLICT", in.getPos());
  }

  private Dml.OnConflict onDuplicateKey() {
    String row = in.accept("AS") ? name().getSimple() : EXCLUDED;
    in.refuse("A list of columns after the name of the new row", "(");
    in.expect("ON", "DUPLICATE", "KEY", "UPDATE");
    respellValues(row);
    return new Dml.OnConflict(true, List.of(), null, row, assignments(), null);
  }

  /**
   * Turns each {@code VALUES(c)} up to the statement's end into {@code row.c}. In the grammar it
   * would start a query.
   */
  private void respellValues(String row) {
    int depth = 0;
    for (Token token = in.getToken(1);
        depth >= 0 && !endsStatement(token);
        token = after(in, token)) {
      if (token.word.equals("VALUES") && after(in, token).word.equals("(")) {
        Token open = after(in, token);
        Token column = after(in, open);
        if (in.isName(column) && after(in, column).word.equals(")")) {
          respell(token, GrammarConstants.IDENTIFIER, row, "");
          respell(open, GrammarConstants.DOT, ".", ".");
          // A routine's text ends where its last token does.
          Token close = after(in, column);
          column.end = close.end;
          column.next = after(in, close);
        }
      }
      depth += nesting(token);
    }
  }

  private static void respell(Token token, int kind, String image, String word) {
    token.kind = kind;
    token.image = image;
    token.word = word;
  }

  /** The token after one, which may lie any way ahead. */
  static Token after(Grammar in, Token token) {
    if (token.next == null) {
      token.next = in.token_source.getNextToken();
    }
    return token.next;
  }

  static boolean endsStatement(Token token) {
    return token.kind == GrammarConstants.EOF || token.word.equals(";");
  }

  static int nesting(Token token) {
    return token.word.equals("(") ? 1 : token.word.equals(")") ? -1 : 0;
  }

  private List<SqlIdentifier> columns() {
    return !in.at("(") || atQuery() || in.accept("(", ")")
        ? List.of()
        : inParentheses(this::unqualified);
  }

  /** A column of the table that is written to, without the table's name if that is given. */
  private SqlIdentifier unqualified() {
    SqlIdentifier name = qualifiedName();
    return name.isSimple() ? name : name.getComponent(name.names.size() - 1);
  }

  private Dml.NewRows newRows(List<SqlIdentifier> columns) {
    Dml.Overriding overriding = overriding();
    if (columns.isEmpty() && in.accept("DEFAULT", "VALUES")) {
      return new Dml.NewRows(columns, overriding, List.of(List.of()), null);
    } else if (columns.isEmpty() && in.accept("SET")) {
      List<SqlIdentifier> named = new ArrayList<>();
      List<SqlNode> row =
          commaList(
              () -> {
                named.add(unqualified());
                in.expect("=");
                return value();
              });
      return new Dml.NewRows(named, overriding, List.of(row), null);
    } else if (in.accept("VALUES")) {
      List<List<SqlNode>> rows = new ArrayList<>();
      do {
        rows.add(row());
      } while (in.accept(","));
      return new Dml.NewRows(columns, overriding, rows, null);
    }
    in.accept("DIRECT");
    in.accept("SORTED");
    if (!atQuery()) {
      throw in.unexpected("VALUES or a query");
    }
    return new Dml.NewRows(columns, overriding, List.of(), query());
  }

  private Dml.Overriding overriding() {
    if (in.accept("OVERRIDING", "SYSTEM", "VALUE")) {
      return Dml.Overriding.SYSTEM;
    }
    return in.accept("OVERRIDING", "USER", "VALUE") ? Dml.Overriding.USER : Dml.Overriding.NONE;
  }

  private List<SqlNode> row() {
    if (!in.accept("ROW") && !in.at("(")) {
      return List.of(value());
    }
    return in.accept("(", ")") ? List.of() : inParentheses(this::value);
  }

  private SqlNode value() {
    return in.at("DEFAULT") ? in.Default() : expression();
  }

  private Dml.Target target() {
    Dml.Target target =
        new Dml.Target(in.narrowed(qualifiedName()), in.at("KEY", "(") ? null : in.alias());
    in.skipIndexHint();
    return target;
  }

  private Dml.Update update(SqlParserPos pos) {
    SqlNode top = RowLimits.top(in);
    Dml.Target target = soleTarget();
    in.expect("SET");
    return new Dml.Update(pos, target, assignments(), search("FROM", top));
  }

  private Dml.Delete delete(SqlParserPos pos) {
    SqlNode top = RowLimits.top(in);
    SqlIdentifier named = in.atName() && in.getToken(2).word.equals("FROM") ? name() : null;
    in.accept("FROM");
    Dml.Target target = soleTarget();
    if (named != null && !named.getSimple().equals(DmlReader.nameOf(target).getSimple())) {
      throw TokenCursor.invalid(
          TokenCursor.excerpt(named.getSimple()) + " is not the table after FROM",
          named.getParserPosition());
    }
    return new Dml.Delete(pos, target, search("USING", top), false);
  }

  private Dml.Target soleTarget() {
    Dml.Target target = target();
    if (in.atAny(",", "JOIN", "INNER", "LEFT", "RIGHT", "CROSS")) {
      throw TokenCursor.unsupported(
          "A join as the table of a write (use UPDATE .. FROM or DELETE .. USING)", in.nextPos());
    }
    return target;
  }

  private Dml.Search search(String joining, @Nullable SqlNode top) {
    SqlNode from = in.accept(joining) ? checked(in.FromClause()) : null;
    SqlNode where = where();
    if (from != null) {
      in.refuse("ORDER BY in a write with " + joining, "ORDER");
    }
    List<SqlNode> order = in.at("ORDER") ? List.copyOf(in.OrderBy(true)) : List.of();
    order.forEach(Clauses::checked);
    return new Dml.Search(from, where, order, limit(top));
  }

  private @Nullable SqlNode where() {
    in.refuse("WHERE CURRENT OF", "WHERE", "CURRENT", "OF");
    return expressionAfter("WHERE");
  }

  private @Nullable SqlNode limit(@Nullable SqlNode top) {

    if (top != null) {
      return checked(top);
    }
    RowLimits limits = RowLimits.read(in);
    if (limits.offset() != null) {
      throw TokenCursor.invalid(
          "UPDATE and DELETE take no offset", limits.offset().getParserPosition());
    }
    return limits.fetch() == null ? null : checked(limits.fetch());
  }

  private List<Dml.Assignment> assignments() {
    List<Dml.Assignment> assignments = new ArrayList<>();
    do {
      boolean several = in.at("(");
      List<SqlIdentifier> targets =
          several ? inParentheses(this::wholeColumn) : List.of(qualifiedName());
      List<SqlNode> subscripts = new ArrayList<>();
      while (!several && in.accept("[")) {
        subscripts.add(expression());
        in.expect("]");
      }
      in.expect("=");
      if (several
          && (in.at("ROW")
              || (targets.size() > 1 && in.at("(") && !TokenCursor.startsQuery(in.getToken(2))))) {
        assignRow(targets, assignments);
      } else {
        assignments.add(
            new Dml.Assignment(targets, subscripts, subscripts.isEmpty() ? value() : expression()));
      }
    } while (in.accept(","));
    return assignments;
  }

  private SqlIdentifier wholeColumn() {
    SqlIdentifier column = qualifiedName();
    in.refuse("An array's element in a list of assigned columns", "[");
    return column;
  }

  private void assignRow(List<SqlIdentifier> targets, List<Dml.Assignment> assignments) {
    SqlParserPos pos = in.nextPos();
    List<SqlNode> values = row();
    if (values.size() == targets.size()) {
      for (int i = 0; i < values.size(); i++) {
        assignments.add(new Dml.Assignment(List.of(targets.get(i)), List.of(), values.get(i)));
      }
    } else {
      boolean query = values.size() == 1 && values.get(0).isA(SqlKind.QUERY);
      assignments.add(
          new Dml.Assignment(
              targets,
              List.of(),
              query ? values.get(0) : SqlStdOperatorTable.ROW.createCall(pos, values)));
    }
  }

  private Dml merge(SqlParserPos pos) {
    in.expect("INTO");
    Dml.Target target = target();
    if (target.alias() == null && !in.at("USING")) {
      List<SqlIdentifier> columns = columns();
      List<SqlIdentifier> keys = in.accept("KEY") ? namesInParentheses() : List.of();
      return new Dml.MergeKey(pos, target.table(), keys, newRows(columns), false);
    }
    in.expect("USING");
    SqlNode source = checked(in.TableRef1());
    in.expect("ON");
    SqlNode on = expression();
    List<Dml.When> clauses = new ArrayList<>();
    do {
      clauses.add(when());

    } while (in.at("WHEN"));
    return new Dml.Merge(pos, target, source, on, clauses);
  }

  private Dml.When when() {
    in.expect("WHEN");
    boolean matched = !in.accept("NOT");
    in.expect("MATCHED");
    in.refuse("WHEN NOT MATCHED BY SOURCE", "BY", "SOURCE");
    if (!matched) {
      in.accept("BY", "TARGET");
    }
    SqlNode condition = expressionAfter("AND");
    in.expect("THEN");
    if (in.accept("DO", "NOTHING")) {
      return new Dml.WhenNothing(condition, matched);
    } else if (!matched) {
      in.expect("INSERT");
      List<SqlIdentifier> columns = columns();
      Dml.Overriding overriding = overriding();
      boolean defaults = columns.isEmpty() && in.accept("DEFAULT");
      in.expect("VALUES");
      return new Dml.WhenInsert(
          condition,
          new Dml.NewRows(columns, overriding, List.of(defaults ? List.of() : row()), null));
    } else if (in.accept("DELETE")) {
      return new Dml.WhenDelete(condition);
    } else if (!in.accept("UPDATE")) {
      throw in.unexpected("UPDATE or DELETE");
    }
    in.expect("SET");
    return new Dml.WhenUpdate(condition, assignments());
  }
}
