package io.dgcc.planner.routine;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.routine.Assign;
import io.dgcc.engine.routine.Flow;
import io.dgcc.engine.routine.NoRow;
import io.dgcc.engine.routine.SelectInto;
import io.dgcc.parser.ast.Psm;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.text.Spelling;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.util.Util;

/** Plans the assignment of values to variables and to their elements. */
final class Stores {
  private final ProgramScope scope;

  Stores(ProgramScope scope) {
    this.scope = scope;
  }

  /** The value as a variable of this type holds it. Types that never convert are refused now. */
  static Expr convert(Expr value, DataType type, String name) {
    if (!Conversions.canConvert(value.type(), type)) {
      throw SqlState.SYNTAX_ERROR.error(
          "Type mismatch: %s is of type %s, and cannot take a value of type %s"
              .formatted(name, type, value.type().typeName()));
    }
    return Casts.assign(value, type, name);
  }

  Expr valueFor(Variable variable, Expr value) {
    return scope.domains.checked(variable, convert(value, variable.type(), variable.name()));
  }

  Assign store(Psm.Target target, Expr value) {
    SqlIdentifier name = target.name();
    try {
      Variable variable = scope.names.variable(name.names);
      if (variable == null) {
        String hint = Spelling.hint(Util.last(name.names), scope.names.variableNames());
        throw SqlState.COLUMN_NOT_FOUND.error(
            "Variable \"" + String.join(".", name.names) + "\" not found" + hint);
      }
      Expr whole = value;
      if (target.index() != null) {
        scope.facts.reads.set(variable.place());
        Expr index = new QueryPlanner(scope).expression(target.index());
        whole = Functions.call("SET ITEM", variable, index, value);
      }
      scope.facts.writes.set(variable.place());
      return new Assign(variable.place(), valueFor(variable, whole));
    } catch (DbException failure) {
      throw SqlText.at(name.getParserPosition(), failure);
    }
  }

  /** Assignments from the places that start at {@code first}, which hold values of these types. */
  Assign[] storeRow(List<Psm.Target> targets, List<DataType> types, int first) {
    if (targets.size() != types.size()) {
      throw SqlState.COLUMN_COUNT_MISMATCH.error(
          "There are %d variables for %d values".formatted(targets.size(), types.size()));
    }
    Assign[] stores = new Assign[targets.size()];
    Arrays.setAll(
        stores, i -> store(targets.get(i), new Variable(types.get(i), first + i, "a value")));
    return stores;
  }

  static List<DataType> typesOf(Query query) {
    return Lists.transform(query.columns(), ResultColumn::type);
  }

  Action selectInto(List<Psm.Target> targets, Query query, NoRow noRow) {
    int first = scope.allocateValues(query.columns().size());
    return new SelectInto(query, first, storeRow(targets, typesOf(query), first), noRow);
  }

  /** Evaluates all the values, and then stores them. */
  Action storeAll(List<Psm.Target> targets, List<Expr> values) {
    int first = scope.allocateValues(values.size());
    List<Action> actions = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      actions.add(new Assign(first + i, values.get(i)));
    }
    Collections.addAll(actions, storeRow(targets, Lists.transform(values, Expr::type), first));
    return new Flow.Series(Flow.NO_LABEL, actions.toArray(new Action[0]));
  }
}
