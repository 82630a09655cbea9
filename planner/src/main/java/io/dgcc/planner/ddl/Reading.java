package io.dgcc.planner.ddl;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.routine.ProgramScope;
import io.dgcc.planner.routine.Routines;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.schema.ViewSpec;
import java.util.List;

/**
 * A view or a routine as one catalogue has it understood.
 *
 * @param columns a view's result; none for a routine
 */
record Reading(Meanings meanings, List<ResultColumn> columns) {
  /** Plans a definition, or throws what is wrong with it. */
  static Reading of(Routines routines, Definition definition) {
    Meanings meanings = new Meanings();
    if (definition instanceof TriggerSpec trigger) {
      routines.read(trigger, meanings, Standpoint.of(trigger.name().schema()));
      return new Reading(meanings, List.of());
    }
    if (!(definition instanceof ViewSpec view)) {
      routines.read((RoutineSpec) definition, meanings);
      return new Reading(meanings, List.of());
    } else if (!routines.catalog().schemas().contains(view.querySchema())) {
      throw SqlState.SCHEMA_NOT_FOUND.error(
          "Its names are looked up in schema " + view.querySchema());
    }
    Scope scope = new ProgramScope(routines, Standpoint.of(view.querySchema()), meanings);
    return new Reading(
        meanings, new QueryPlanner(scope).query(SqlText.query(view.querySql()), false).columns());
  }

  List<String> labels() {
    return Lists.transform(columns, ResultColumn::label);
  }

  /** The definition that was read, with a view's columns of the types that they now have. */
  Definition typed(Definition definition) {
    return definition instanceof ViewSpec view
        ? new ViewSpec(
            view.name(),
            Streams.zip(
                    view.columns().stream(),
                    columns.stream(),
                    (column, now) -> column.withType(now.type()))
                .collect(toImmutableList()),
            view.querySql(),
            view.querySchema(),
            view.order(),
            view.comment())
        : definition;
  }
}
