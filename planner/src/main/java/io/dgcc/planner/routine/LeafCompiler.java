package io.dgcc.planner.routine;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.routine.Assign;
import io.dgcc.engine.routine.Cursors;
import io.dgcc.engine.routine.Diagnostic;
import io.dgcc.engine.routine.NoRow;
import io.dgcc.engine.routine.Signal;
import io.dgcc.parser.ast.Dml;
import io.dgcc.parser.ast.Psm;
import io.dgcc.parser.ast.Statement;
import io.dgcc.planner.chop.Facts;
import io.dgcc.planner.chop.Step;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.type.DataType;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Plans the statements of a routine that have no others inside them. */
final class LeafCompiler {
  private static final Constant NULL = new Constant(DataType.NULL, null);

  private final ProgramScope scope;
  private final Conditions conditions;
  private final Stores stores;

  LeafCompiler(ProgramScope scope, Conditions conditions) {
    this.scope = scope;
    this.conditions = conditions;
    this.stores = new Stores(scope);
  }

  Step compile(Statement statement) {
    Facts facts = scope.begin(statement.pos());
    Action action = statement instanceof Dml dml ? dml(dml) : psm((Psm) statement);
    return action instanceof Assign assign
        ? new Step(assign, facts, new Step.Assignment(assign.place(), assign.value()))
        : Step.leaf(action, facts);
  }

  /** The first value of a variable, which it takes each time that its block is entered. */
  Step initialize(Variable variable, @Nullable SqlNode initial, SqlParserPos pos) {
    Facts facts = scope.begin(pos);
    Expr value = initial == null ? NULL : stores.valueFor(variable, expression(initial));
    return assignment(variable.place(), value, facts);
  }

  static Step assignment(int place, Expr value, Facts facts) {
    facts.writes.set(place);
    return new Step(new Assign(place, value), facts, new Step.Assignment(place, value));
  }

  Expr expression(SqlNode node) {
    return new QueryPlanner(scope).expression(node);
  }

  Query query(Dml.Rows rows) {
    return rows instanceof Dml.Query query
        ? query(query, new QueryPlanner(scope), scope)
        : new WriteCompiler(scope).query((Dml.Delta) rows);
  }

  static Query query(Dml.Query query, QueryPlanner planner, ProgramScope scope) {
    boolean skipsLocked = query.locking() != null && query.locking().skipLocked();
    if (query.forUpdate()) {
      scope.holds(skipsLocked);
    }
    return skipsLocked
        ? planner.skippingLocked(query.query(), requireNonNull(query.locking()).of())
        : planner.query(query.query(), query.forUpdate());
  }

  private Action dml(Dml statement) {
    if (statement instanceof Dml.Rows query) {
      scope.advances(Frame.RESULTS);
      Query rows = query(query);
      scope.meanings().returned(query.query());
      return Cursors.returnRows(rows, false);
    }
    if (statement instanceof Dml.Call call) {
      return call(call);
    }
    return new WriteCompiler(scope).write(statement, conditions.noRow());
  }

  private Action call(Dml.Call call) {
    SqlIdentifier name = call.routine();
    if (name == null) {
      throw SqlState.SYNTAX_ERROR.error("Inside a routine, CALL needs the name of a procedure");
    }
    RoutineSpec spec = scope.routines.find(name.names, scope.standpoint());
    if (spec == null || spec.function()) {
      throw scope.routines.notFound(scope.routines.qualify(name.names, scope.standpoint()));
    }
    return new CallCompiler(scope, spec)
        .procedure(
            call.arguments(),
            (index, value) -> stores.store(target(call.arguments().get(index)), value));
  }

  private static Psm.Target target(SqlNode argument) {
    if (argument instanceof SqlIdentifier variable) {
      return new Psm.Target(variable, null);
    }
    if (argument instanceof SqlCall item
        && item.getKind() == SqlKind.ITEM
        && item.operand(0) instanceof SqlIdentifier array) {
      return new Psm.Target(array, item.operand(1));
    }
    throw SqlText.at(
        argument.getParserPosition(),
        SqlState.SYNTAX_ERROR.error("The argument for an OUT parameter must be a variable"));
  }

  private Action psm(Psm statement) {
    if (statement instanceof Psm.Assign assign) {
      return assign(assign);
    } else if (statement instanceof Psm.SelectInto select) {
      return stores.selectInto(select.targets(), query(select.query()), conditions.noRow());
    } else if (statement instanceof Psm.Signal signal) {
      return signal(signal);
    } else if (statement instanceof Psm.GetDiagnostics get) {
      return stores.storeAll(
          Lists.transform(get.items(), Psm.Diagnostic::target),
          get.items().stream().map(item -> diagnostic(item.item())).toList());
    } else if (statement instanceof Psm.Open open) {
      Names.Cursor cursor = cursor(open.cursor());
      boolean withReturn = cursor.declaration().withReturn();
      if (withReturn) {
        scope.advances(Frame.RESULTS);
      }
      Query rows = queryOf(cursor);
      if (withReturn) {
        scope.meanings().returned(cursor.declaration().query().query());
      }
      return Cursors.open(cursor.state(), rows, withReturn);
    } else if (statement instanceof Psm.Fetch fetch) {
      return fetch(fetch);
    } else if (statement instanceof Psm.Close close) {
      return Cursors.close(cursor(close.cursor()).state());
    }
    throw SqlState.SYNTAX_ERROR.error("DECLARE may stand only directly inside BEGIN ... END");
  }

  private Action assign(Psm.Assign assign) {
    SqlNode value = assign.value();
    if (assign.targets().size() == 1) {
      return stores.store(assign.targets().get(0), expression(value));
    }
    if (value.getKind() == SqlKind.ROW) {
      List<Expr> values =
          ((SqlCall) value).getOperandList().stream().map(this::expression).toList();
      return stores.storeAll(assign.targets(), values);
    }
    if (!value.isA(SqlKind.QUERY)) {
      throw SqlState.COLUMN_COUNT_MISMATCH.error(
          "Several variables need a row of values or a query");
    }
    Query query = new QueryPlanner(scope).query(value, false);
    return stores.selectInto(assign.targets(), query, NoRow.ASSIGN_NULLS);
  }

  private Action signal(Psm.Signal signal) {
    if (signal.resignal() && conditions.handled < 0) {
      throw SqlState.RESIGNAL_OUTSIDE_HANDLER.error("RESIGNAL may stand only in a handler");
    }
    Psm.Condition condition = signal.condition();
    String state = condition == null ? null : Conditions.stateOf(condition, scope.names);
    Expr message =
        signal.message() == null
            ? null
            : Casts.cast(expression(signal.message()), DataType.VARCHAR);
    if (state != null
        && Conditions.isCompletion(state)
        && conditions.handlers.stream().noneMatch(handler -> handler.catches().test(state))) {
      return frame -> Action.NEXT;
    }
    scope.facts.signals = true;
    String fallback =
        "The routine signalled " + (condition == null ? "a condition" : condition.value());
    return new Signal(
        state,
        message,
        fallback,
        signal.resignal() ? conditions.handled : -1,
        !conditions.handlers.isEmpty() || conditions.handled >= 0);
  }

  private Expr diagnostic(Psm.DiagnosticItem item) {
    if (item == Psm.DiagnosticItem.ROW_COUNT) {
      return scope.rowCount();
    }
    if (conditions.handled < 0) {
      throw SqlState.RESIGNAL_OUTSIDE_HANDLER.error(item + " can be read only in a handler");
    }
    return new Diagnostic(conditions.handled, item == Psm.DiagnosticItem.MESSAGE_TEXT);
  }

  private Action fetch(Psm.Fetch fetch) {
    Names.Cursor cursor = cursor(fetch.cursor());
    Facts own = scope.facts;
    scope.facts = new Facts();
    List<DataType> types = Stores.typesOf(queryOf(cursor));
    scope.facts = own;
    int first = scope.allocateValues(types.size());
    return Cursors.fetch(
        cursor.state(), first, stores.storeRow(fetch.targets(), types, first), conditions.noRow());
  }

  private Names.Cursor cursor(SqlIdentifier name) {
    Names.Cursor cursor = scope.names.find(block -> block.cursors.get(name.getSimple()));
    if (cursor == null) {
      throw SqlState.SYNTAX_ERROR.error("Cursor \"" + name.getSimple() + "\" is not declared");
    }
    scope.advances(cursor.state().place());
    return cursor;
  }

  private Query queryOf(Names.Cursor cursor) {
    Names here = scope.names;
    scope.names = cursor.names();
    try {
      return query(cursor.declaration().query());
    } finally {
      scope.names = here;
    }
  }
}
