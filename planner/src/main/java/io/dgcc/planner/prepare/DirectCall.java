package io.dgcc.planner.prepare;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Program;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.routine.ProgramScope;
import io.dgcc.planner.routine.Routines;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/**
 * A call that runs a procedure's own program, so that it is chopped and logged as that procedure.
 */
final class DirectCall implements Planned {
  private static final int NOT_AN_ARGUMENT = -1;

  private final QualifiedName name;
  private final Program program;
  private final Parameter[] parameters;

  /** For each parameter, the index of the caller's argument that stands for it. */
  private final int[] sources;

  /** For each other IN parameter, the expression that gives its value. */
  private final @Nullable Expr[] constants;

  private final int argumentCount;

  private DirectCall(
      QualifiedName name, Program program, int[] sources, @Nullable Expr[] constants) {
    this.name = name;
    this.program = program;
    this.parameters = program.parameters().toArray(new Parameter[0]);
    this.sources = sources;
    this.constants = constants;
    this.argumentCount = Arrays.stream(sources).max().orElse(NOT_AN_ARGUMENT) + 1;
  }

  /** A call whose arguments are the IN and INOUT values in order. */
  static DirectCall ofInputs(Routines routines, QualifiedName name, Standpoint from) {
    Program program = routines.get(name).program();
    from.require(Privilege.EXECUTE, name, routines.catalog());
    if (requireNonNull(routines.catalog().routines().get(name)).function()) {
      throw SqlState.ROUTINE_NOT_FOUND.error(
          name + " is a function, not a procedure; use it in a query");
    }
    int[] sources = new int[program.parameters().size()];
    for (int i = 0, next = 0; i < sources.length; i++) {
      sources[i] = program.parameters().get(i).in() ? next++ : NOT_AN_ARGUMENT;
    }
    return new DirectCall(name, program, sources, new Expr[sources.length]);
  }

  /** A CALL of a procedure whose arguments are each a {@code ?} or need no data; else null. */
  static @Nullable DirectCall of(Routines routines, Standpoint from, Dml.Call call) {
    RoutineSpec spec = call.routine() == null ? null : routines.find(call.routine().names, from);
    if (spec == null || spec.function() || call.returnsValue()) {
      return null;
    }
    from.require(Privilege.EXECUTE, spec.name(), routines.catalog());
    Program program = routines.get(spec.name()).program();
    int[] sources = new int[program.parameters().size()];
    @Nullable Expr[] constants = new Expr[sources.length];
    if (call.arguments().size() != sources.length) {
      return null;
    }
    for (int i = 0; i < sources.length; i++) {
      SqlNode argument = call.arguments().get(i);
      sources[i] = argument instanceof SqlDynamicParam marker ? marker.getIndex() : NOT_AN_ARGUMENT;
      if (sources[i] == NOT_AN_ARGUMENT
          && (constants[i] = constant(argument, routines, from)) == null) {
        return null;
      }
    }
    return new DirectCall(spec.name(), program, sources, constants);
  }

  private static @Nullable Expr constant(SqlNode argument, Routines routines, Standpoint from) {
    boolean literal =
        argument instanceof SqlLiteral
            || (argument.getKind() == SqlKind.ARRAY_VALUE_CONSTRUCTOR
                && ((SqlCall) argument)
                    .getOperandList().stream().allMatch(SqlLiteral.class::isInstance));
    return literal
        ? new QueryPlanner(new ProgramScope(routines, from, Meanings.IGNORED)).expression(argument)
        : null;
  }

  @Override
  public Plan.Resolved resolve(@Nullable Object[] arguments, ZoneId zone) {
    if (arguments.length != argumentCount) {
      throw SqlState.WRONG_PARAMETER_COUNT.error(
          "%s takes %d IN and INOUT arguments, and was given %d"
              .formatted(name, argumentCount, arguments.length));
    }
    @Nullable Object[] inputs = new Object[parameters.length];
    for (int i = 0; i < inputs.length; i++) {
      Parameter parameter = parameters[i];
      Expr constant = constants[i];
      if (parameter.in() && constant == null) {
        inputs[i] =
            Arguments.assign(arguments[sources[i]], parameter.type(), parameter.name(), zone);
      } else if (parameter.in() && constant != null) {
        Object value = constant.eval(Frame.detached(CallContext.readClock(), zone, 0));
        inputs[i] =
            Conversions.assign(value, constant.type(), parameter.type(), zone, parameter.name());
      }
    }
    return new Plan.Resolved(program, inputs);
  }

  @Override
  public Description describe() {
    Parameter[] described = new Parameter[argumentCount];
    Arrays.fill(described, new Parameter("?", DataType.NULL, true, false));
    for (int i = 0; i < sources.length; i++) {
      if (sources[i] != NOT_AN_ARGUMENT) {
        described[sources[i]] = parameters[i];
      }
    }
    return new Description(Program.Kind.ROUTINE, List.of(described), List.of());
  }
}
