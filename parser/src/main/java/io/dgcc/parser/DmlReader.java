package io.dgcc.parser;

import io.dgcc.parser.ast.Dml;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads queries, writes and calls. */
final class DmlReader extends Clauses {
  DmlReader(Grammar in) {
    super(in);
  }

  /** Reads the statement if it is one of these. */
  @Nullable Dml statement() {
    SqlParserPos pos = in.nextPos();
    if (in.accept("INSERT")) {
      in.refuse("INSERT IGNORE", "IGNORE");
      in.expect("INTO");
      SqlIdentifier table = in.narrowed(qualifiedName());
      Dml.Insert insert = new Dml.Insert(pos, table, newRows(columns()));
      in.refuse("ON DUPLICATE KEY UPDATE", "ON", "DUPLICATE");
      in.refuse("ON CONFLICT", "ON", "CONFLICT");
      return insert;
    } else if (in.accept("UPDATE")) {
      return update(pos);
    } else if (in.accept("DELETE")) {
      SqlNode top = RowLimits.top(in);
      in.accept("FROM");
      return new Dml.Delete(pos, target(), where(), limit(top));
    } else if (in.accept("MERGE")) {
      return merge(pos);
    } else if (in.atKind(GrammarConstants.PARAMETER) || in.at("CALL")) {
      return call(pos);
    } else if (in.accept("{")) {
      Dml.Call call = call(pos);
      in.expect("}");
      return call;
    }
    return in.atQuery() || in.at("(") ? lockingQuery() : null;
  }

  /**
   * The rest of {@code FINAL TABLE} or {@code OLD TABLE}. The parser hoists the change out of the
   * query.
   */
  SqlIdentifier deltaTable(boolean old, SqlParserPos pos) {
    in.expect("(");
    if (in.deltaTables++ > 0) {
      throw TokenCursor.unsupported("A second FINAL TABLE or OLD TABLE in one statement", pos);
    }
    Dml change = in.atAny(old ? "DELETE" : "INSERT", "UPDATE", "MERGE") ? statement() : null;
    if (change == null) {
      throw in.unexpected((old ? "DELETE" : "INSERT") + ", UPDATE or MERGE");
    }
    in.expect(")");
    SqlIdentifier table = new SqlIdentifier(Dml.Delta.TABLE, pos);
    in.delta = new Dml.Delta(pos, table, change, old);
    return table;
  }

  Dml.Query lockingQuery() {
    SqlParserPos pos = in.nextPos();
    SqlNode query = query();
    in.acceptInto();
    if (in.accept("FOR", "UPDATE")) {
      return new Dml.Query(pos, query, locking());
    } else if (in.accept("FOR", "READ") || in.accept("FOR", "FETCH")) {
      in.expect("ONLY");
    }
    in.refuse("FOR SHARE", "FOR", "SHARE");
    return new Dml.Query(pos, query, null);
  }

  private Dml.Locking locking() {
    List<SqlIdentifier> of = in.accept("OF") ? commaList(this::qualifiedName) : List.of();
    if (in.accept("NOWAIT")) {
      return new Dml.Locking(of, BigDecimal.ZERO, false);
    } else if (!in.accept("WAIT")) {
      return new Dml.Locking(of, null, in.accept("SKIP", "LOCKED"));
    } else if (!in.atKind(GrammarConstants.NUMBER)
        || !in.getToken(1).image.matches("\\d{1,9}(\\.\\d{0,9})?|\\.\\d{1,9}")) {
      throw in.unexpected("a number of seconds");
    }
    return new Dml.Locking(of, new BigDecimal(in.getNextToken().image), false);
  }

  private Dml.Call call(SqlParserPos pos) {
    boolean returnsValue = in.atKind(GrammarConstants.PARAMETER);
    if (returnsValue) {
      in.getNextToken();
      in.parameter();
      in.expect("=");
    }
    in.expect("CALL");
    boolean named = in.atName();
    SqlNode expression = expression();
    if (named && expression instanceof SqlIdentifier name && !name.isStar()) {
      return new Dml.Call(pos, expression, name, List.of(), returnsValue);
    } else if (named
        && expression instanceof SqlCall call
        && call.getOperator() instanceof SqlUnresolvedFunction function) {
      return new Dml.Call(
          pos, expression, function.getNameAsId(), call.getOperandList(), returnsValue);
    }
    return new Dml.Call(pos, expression, null, List.of(), returnsValue);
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
    Dml.Target target = target();
    List<Dml.Assignment> assignments = assignments();
    in.refuse("UPDATE with FROM", "FROM");
    return new Dml.Update(pos, target, assignments, where(), limit(top));
  }

  private @Nullable SqlNode where() {
    in.refuse("WHERE CURRENT OF", "WHERE", "CURRENT", "OF");
    return expressionAfter("WHERE");
  }

  private @Nullable SqlNode limit(@Nullable SqlNode top) {
    in.refuse("ORDER BY in UPDATE or DELETE", "ORDER", "BY");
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
    in.expect("SET");
    List<Dml.Assignment> assignments = new ArrayList<>();
    do {
      boolean several = in.at("(");
      List<SqlIdentifier> targets =
          several ? inParentheses(this::qualifiedName) : List.of(qualifiedName());
      in.refuse("An assignment to an element of a column", "[");
      in.expect("=");
      if (several
          && (in.at("ROW")
              || (targets.size() > 1 && in.at("(") && !TokenCursor.startsQuery(in.getToken(2))))) {
        assignRow(targets, assignments);
      } else {
        assignments.add(new Dml.Assignment(targets, value()));
      }
    } while (in.accept(","));
    return assignments;
  }

  private void assignRow(List<SqlIdentifier> targets, List<Dml.Assignment> assignments) {
    SqlParserPos pos = in.nextPos();
    List<SqlNode> values = row();
    if (values.size() == targets.size()) {
      for (int i = 0; i < values.size(); i++) {
        assignments.add(new Dml.Assignment(List.of(targets.get(i)), values.get(i)));
      }
    } else {
      boolean query = values.size() == 1 && values.get(0).isA(SqlKind.QUERY);
      assignments.add(
          new Dml.Assignment(
              targets, query ? values.get(0) : SqlStdOperatorTable.ROW.createCall(pos, values)));
    }
  }

  private Dml merge(SqlParserPos pos) {
    in.expect("INTO");
    Dml.Target target = target();
    if (target.alias() == null && !in.at("USING")) {
      List<SqlIdentifier> columns = columns();
      List<SqlIdentifier> keys = in.accept("KEY") ? namesInParentheses() : List.of();
      return new Dml.MergeKey(pos, target.table(), keys, newRows(columns));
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
    SqlNode condition = expressionAfter("AND");
    in.expect("THEN");
    if (!matched) {
      in.expect("INSERT");
      List<SqlIdentifier> columns = columns();
      Dml.Overriding overriding = overriding();
      in.expect("VALUES");
      return new Dml.WhenInsert(
          condition, new Dml.NewRows(columns, overriding, List.of(row()), null));
    } else if (in.accept("DELETE")) {
      return new Dml.WhenDelete(condition);
    } else if (!in.accept("UPDATE")) {
      throw in.unexpected("UPDATE or DELETE");
    }
    return new Dml.WhenUpdate(condition, assignments());
  }
}
