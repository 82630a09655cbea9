package io.dgcc.planner.write;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.write.Generated;
import io.dgcc.planner.postgres.PgCatalog;
import io.dgcc.planner.postgres.PgFunctions;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.query.bind.RowExpression;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Plans the expressions in a table's definition, which see no variable and no other row. */
public final class TableExpressions {
  private final Scope scope;
  private final TableSpec table;

  public TableExpressions(Scope outer, TableSpec table) {
    String schema = table.name().schema();
    this.scope =
        new DefinitionScope(
            outer, QualifiedName.isTemporary(schema) ? QualifiedName.PUBLIC : schema);
    this.table = table;
  }

  /** The value of a column that an insert leaves out. */
  public Expr defaultOf(Column column) {
    Column.Identity identity = column.identity();
    if (identity != null) {
      scope.declare(counterOf(table, column));
      scope.advances(Frame.COUNTER_DRAWS);
      Expr next = scope.drawn(Generated.identity(identity.counter()));
      return Casts.assign(next, column.type(), column.name());
    }
    String sql = column.effectiveDefault();
    return sql == null
        ? new Constant(column.type(), null)
        : valueOf(column, SqlText.expression(sql));
  }

  static Access counterOf(TableSpec table, Column column) {
    return Access.counter(
        requireNonNull(column.identity()).counter(), table.name() + "." + column.name());
  }

  /** A value that a statement gives a column, as the column stores it. */
  Expr given(Column column, Expr value) {
    Expr stored = byHand(column, value);
    return column.defaultOnNull() ? Generated.defaultOnNull(stored, defaultOf(column)) : stored;
  }

  /** The same, but a NULL stays. In some modes, an identity's counter moves past the value. */
  Expr byHand(Column column, Expr value) {
    Expr stored = Casts.assign(value, column.type(), column.name());
    Column.Identity identity = column.identity();
    if (identity == null || !scope.catalog().dialect().mode().hasLooseIdentities()) {
      return stored;
    }
    scope.declare(counterOf(table, column));
    scope.advances(Frame.COUNTER_DRAWS);
    return Generated.leading(stored, identity.counter());
  }

  /** A column's DEFAULT or ON UPDATE. */
  public Expr valueOf(Column column, SqlNode node) {
    return Casts.assign(new QueryPlanner(scope).expression(node), column.type(), column.name());
  }

  /** The columns that a CHECK reads. */
  public ImmutableList<String> columnsIn(SqlNode node) {
    return overRow(node, unbound()).columnsRead().stream()
        .map(place -> table.columns().get(place).name())
        .collect(toImmutableList());
  }

  /** An expression over the row of a table whose slot is at this place. */
  public RowExpression overRow(SqlNode node, Table stored, int slotPlace) {
    return overRow(
        node,
        IntStream.range(0, table.columns().size())
            .<Expr>mapToObj(column -> new ColumnRead(stored, slotPlace, column))
            .toList());
  }

  /** An expression over a row that lies in the frame from this place on. */
  public RowExpression overRowAt(SqlNode node, int rowPlace) {
    return overRow(
        node,
        IntStream.range(0, table.columns().size())
            .mapToObj(column -> valueAt(rowPlace, column))
            .toList());
  }

  Expr valueAt(int rowPlace, int place) {
    Column column = table.columns().get(place);
    return new Variable(column.type(), rowPlace + place, column.name());
  }

  private RowExpression overRow(SqlNode node, List<Expr> columns) {
    return new QueryPlanner(scope).overRow(node, table, columns);
  }

  private List<Expr> unbound() {
    return table.columns().stream().<Expr>map(column -> new Temporary(column.type(), 0)).toList();
  }

  private static final class DefinitionScope extends ForwardingScope {
    private final Standpoint standpoint;

    DefinitionScope(Scope outer, String schema) {
      super(outer);
      this.standpoint = outer.standpoint().stored(schema);
    }

    @Override
    public Standpoint standpoint() {
      return standpoint;
    }

    @Override
    public @Nullable Expr variable(SqlIdentifier name) {
      return standpoint.constant(name.names, catalog());
    }

    @Override
    public Expr parameter(int index) {
      throw refusal("A parameter");
    }

    @Override
    public @Nullable Expr function(List<String> names, List<Expr> arguments) {
      Expr call = super.function(names, arguments);
      if (call != null
          && !(names.get(0).equals(PgCatalog.SCHEMA) && PgFunctions.exists(names.get(1)))) {
        throw refusal("A stored function");
      }
      return call;
    }

    @Override
    public @Nullable SystemTable systemTable(QualifiedName name) {
      if (super.systemTable(name) != null) {
        throw refusal("A query");
      }
      return null;
    }

    @Override
    public void declare(Access access) {
      if (access.table() != null) {
        throw refusal("A query");
      }
      super.declare(access);
    }

    @Override
    public Meanings meanings() {
      return Meanings.IGNORED;
    }

    private static DbException refusal(String what) {
      return DbException.unsupported(what + " in a DEFAULT, ON UPDATE or CHECK");
    }
  }
}
