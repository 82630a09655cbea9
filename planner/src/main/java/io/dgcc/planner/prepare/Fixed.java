package io.dgcc.planner.prepare;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Trail;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.OpenCursor;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A statement that is one program whatever its arguments: DDL, or an explanation. */
record Fixed(Program program, int parameterCount) implements Planned {
  static Fixed of(
      Program.Kind kind,
      Catalog catalog,
      @Nullable Origin origin,
      List<ResultColumn> columns,
      int parameterCount,
      Action body) {

    return new Fixed(
        new Program(
            kind,
            catalog,
            origin,
            ImmutableList.of(),
            ImmutableList.copyOf(columns),
            Frame.HIDDEN_VALUES + 1,
            0,
            kind == Program.Kind.DEFINITION ? Program.Traits.WRITES : Program.Traits.READS,
            body,
            null),
        parameterCount);
  }

  static Fixed returning(Rows rows, Catalog catalog, int parameterCount) {
    return returning(rows.columns(), frame -> rows.rows(), catalog, parameterCount);
  }

  static Fixed returning(
      ImmutableList<ResultColumn> columns,
      Function<Frame, List<@Nullable Object[]>> rows,
      Catalog catalog,
      int parameterCount) {
    Action body =
        frame -> {
          frame.values[Frame.RESULTS] =
              Trail.extend(null, new OpenCursor(columns, rows.apply(frame)));
          return Action.NEXT;
        };
    return of(Program.Kind.QUERY, catalog, null, columns, parameterCount, body);
  }

  @Override
  public Plan.Resolved resolve(@Nullable Object[] arguments, ZoneId zone) {
    return new Plan.Resolved(program, new Object[0]);
  }

  @Override
  public Description describe() {
    Parameter unused = new Parameter("?", DataType.NULL, false, false);
    return new Description(
        program.kind(), Collections.nCopies(parameterCount, unused), program.columns());
  }
}
