package io.dgcc.planner.routine;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.routine.Flow;
import io.dgcc.parser.ast.Psm;
import io.dgcc.parser.ast.Statement;
import io.dgcc.parser.ast.Trigger;
import io.dgcc.planner.chop.Facts;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.TableSpec;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** The old and the new row of a trigger, as its parameters, and what it may do with them. */
record TriggerRows(TableSpec table, Trigger trigger) {
  List<Parameter> parameters() {
    List<Parameter> parameters = new ArrayList<>();
    for (String row : List.of("OLD", "NEW")) {
      table
          .columns()
          .forEach(
              column ->
                  parameters.add(
                      new Parameter(
                          row + "." + column.name(), column.type(), true, row.equals("NEW"))));
    }
    return parameters;
  }

  Names names() {
    Names none = new Names(null, null, null, Flow.NO_LABEL, false);
    return row(row(none, trigger.oldRow(), 0), trigger.newRow(), table.columns().size());
  }

  private Names row(Names outer, @Nullable SqlIdentifier name, int first) {
    if (name == null) {
      return outer;
    }
    Names row = new Names(outer, name.getSimple(), null, Flow.NO_LABEL, false);
    row.onlyQualified = true;
    for (Column column : table.columns()) {
      row.variables.put(
          column.name(),
          new Variable(
              column.type(), Frame.HIDDEN_VALUES + first + row.variables.size(), column.name()));
    }
    return row;
  }

  /** The body, under its WHEN. */
  Statement body() {
    SqlNode when = trigger.when();
    return when == null
        ? trigger.body()
        : new Psm.If(
            when.getParserPosition(),
            List.of(new Psm.Branch(when, List.of(trigger.body()))),
            List.of());
  }

  /** Refuses a body that does what its trigger may not. */
  void check(Facts body, boolean changesData) {
    if (trigger.before() && changesData) {
      throw refusal(
          "runs BEFORE its row changes, so it may not change data; make it an AFTER trigger");
    } else if (body.writes.get(Frame.RESULTS)) {
      throw refusal("has nobody to return a result set to; use INTO");
    }
    int width = table.columns().size();
    for (int place = 0; place < width; place++) {
      Column column = table.columns().get(place);
      boolean setsNew = body.writes.get(Frame.HIDDEN_VALUES + width + place);
      if (body.writes.get(Frame.HIDDEN_VALUES + place)) {
        throw refusal("may not set " + column.name() + " of the old row");
      } else if (setsNew && !trigger.before()) {
        throw refusal(
            "runs AFTER its row has changed, so it may not set "
                + column.name()
                + "; make it a BEFORE trigger");
      } else if (setsNew && column.isComputed()) {
        throw refusal("may not set " + column.name() + ", which is computed");
      }
    }
  }

  private DbException refusal(String fault) {
    return SqlText.at(
        trigger.name().getParserPosition(),
        SqlState.SYNTAX_ERROR.error("Trigger " + trigger.name() + " " + fault));
  }
}
