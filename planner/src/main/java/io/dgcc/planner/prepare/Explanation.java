package io.dgcc.planner.prepare;

import io.dgcc.engine.call.Haste;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Control;
import io.dgcc.planner.routine.Compiled;
import io.dgcc.planner.routine.Explaining;
import io.dgcc.planner.routine.ProgramCompiler;
import io.dgcc.planner.routine.Routines;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.statistics.Estimates;
import io.dgcc.planner.statistics.StatisticsSource;
import io.dgcc.storage.type.DataType;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * EXPLAIN. It plans afresh each time, since a plan shows the data and the arguments as they are.
 */
record Explanation(
    Routines routines,
    Standpoint from,
    Control.Explain explain,
    int parameterCount,
    Supplier<StatisticsSource> statistics)
    implements Planned {
  @Override
  public Plan.Resolved resolve(@Nullable Object[] arguments, ZoneId zone) {
    Haste.check();
    @Nullable Object[] given = Arrays.copyOf(arguments, parameterCount);
    @Nullable Object[] inputs = new Object[parameterCount];
    Arrays.setAll(inputs, i -> Arguments.valueOf(given[i], zone));
    List<DataType> types = new ArrayList<>();
    Arrays.stream(given).forEach(argument -> types.add(Arguments.typeOf(argument)));
    if (Arrays.asList(given).contains(null)) {
      compile(types, inputs)
          .expected()
          .forEach((i, type) -> types.set(i, given[i] == null ? type : types.get(i)));
    }
    Compiled compiled = compile(types, inputs);
    if (explain.analyze()) {
      return new Plan.Resolved(compiled.program(), inputs);
    }
    Object[] row = {String.join("\n", compiled.plan().get())};
    Rows plan = new Rows(Explaining.COLUMNS, Collections.<@Nullable Object[]>singletonList(row));
    return Fixed.returning(plan, routines.catalog(), parameterCount).resolve(arguments, zone);
  }

  private Compiled compile(List<DataType> types, @Nullable Object[] inputs) {
    return ProgramCompiler.statement(
        routines,
        from,
        explain.statement(),
        types,
        new Estimates(statistics.get(), inputs),
        explain.analyze() ? Explaining.RUN : Explaining.PLAN);
  }

  @Override
  public Description describe() {
    Program program = resolve(new Object[0], ZoneOffset.UTC).program();
    Parameter parameter = new Parameter("?", DataType.NULL, explain.analyze(), false);
    return new Description(
        program.kind(), Collections.nCopies(parameterCount, parameter), program.columns());
  }
}
