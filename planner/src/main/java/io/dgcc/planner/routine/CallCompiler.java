package io.dgcc.planner.routine;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.key.Freedom;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.routine.Assign;
import io.dgcc.engine.routine.Callee;
import io.dgcc.engine.write.Substitution;
import io.dgcc.parser.ast.Routine;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Plans one call of a routine from a statement, and gives the caller the callee's keys. */
final class CallCompiler {
  private final ProgramScope scope;
  private final RoutineSpec spec;
  private final Routine routine;
  private final ImmutableList<Parameter> parameters;

  CallCompiler(ProgramScope scope, RoutineSpec spec) {
    this.scope = scope;
    this.spec = spec;
    this.routine = scope.routines.definition(spec);
    this.parameters = scope.routines.parametersOf(routine, spec.name().schema());
  }

  List<Parameter> parameters() {
    return parameters;
  }

  Expr function(List<Expr> arguments) {
    checkCount(spec.name(), parameters.size(), arguments.size());
    return callee(arguments)
        .asFunction(
            SqlText.type(requireNonNull(routine.returns()), scope.catalog(), spec.name().schema()));
  }

  /** A CALL. {@code store} takes an OUT parameter's index and value, and may have no use for it. */
  Action procedure(List<SqlNode> nodes, BiFunction<Integer, Expr, @Nullable Assign> store) {
    scope.standpoint().require(Privilege.EXECUTE, spec.name(), scope.catalog());
    checkCount(spec.name(), parameters.size(), nodes.size());
    QueryPlanner planner = new QueryPlanner(scope);
    int first = scope.allocateValues(parameters.size());
    List<Expr> arguments = new ArrayList<>();
    List<Assign> stores = new ArrayList<>();
    for (int i = 0; i < parameters.size(); i++) {
      Parameter parameter = parameters.get(i);
      if (nodes.get(i) instanceof SqlDynamicParam marker) {
        scope.expect(marker.getIndex(), parameter.type());
      }
      arguments.add(
          parameter.in() ? planner.expression(nodes.get(i)) : new Constant(DataType.NULL, null));
      Assign assign =
          parameter.out()
              ? store.apply(i, new Variable(parameter.type(), first + i, parameter.name()))
              : null;
      if (assign != null) {
        stores.add(assign);
      }
    }
    return callee(arguments).asStatement(first, stores.toArray(new Assign[0]));
  }

  static void checkCount(QualifiedName name, int wanted, int given) {
    if (given != wanted) {
      throw SqlState.WRONG_PARAMETER_COUNT.error(
          "%s takes %d arguments, and was given %d".formatted(name, wanted, given));
    }
  }

  private Callee callee(List<Expr> given) {
    List<Expr> arguments = new ArrayList<>();
    for (int i = 0; i < parameters.size(); i++) {
      arguments.add(
          Stores.convert(given.get(i), parameters.get(i).type(), parameters.get(i).name()));
    }
    Routines routines = scope.routines;
    QualifiedName name = spec.name();
    Compiled compiled = routines.compile(spec);
    Supplier<Program> program =
        compiled != null ? compiled::program : () -> routines.get(name).program();
    join(
        scope,
        compiled,
        !spec.function(),
        parameter -> arguments.get(parameter.place() - Frame.HIDDEN_VALUES));
    return new Callee(name.toString(), program, arguments);
  }

  /**
   * Has a statement do all that a routine or a trigger may do.
   *
   * @param compiled null if it is still being compiled, and so may do anything
   * @param returnsRows whether it is of a kind that can
   * @param arguments gives each parameter's value as the caller computes it
   */
  static void join(
      ProgramScope scope,
      @Nullable Compiled compiled,
      boolean returnsRows,
      Function<Variable, Expr> arguments) {
    for (int hidden = 0; hidden < Frame.ROW_COUNT; hidden++) {
      boolean possible = hidden != Frame.RESULTS || returnsRows;
      if (compiled == null
          ? possible
          : compiled.facts().writes.get(hidden) || compiled.facts().reads.get(hidden)) {
        scope.advances(hidden);
      }
    }
    scope.exclusive |= compiled == null || compiled.program().chopping() == null;
    if (compiled != null) {
      scope.depth = Math.max(scope.depth, compiled.depth());
      scope.facts.signals |= compiled.facts().signals;
      scope.facts.holds |= compiled.facts().holds;
      compiled
          .chopper()
          .widest()
          .forEach(access -> scope.declare(seenFromCaller(access, arguments)));
    }
  }

  private static Access seenFromCaller(Access access, Function<Variable, Expr> arguments) {
    ImmutableList.Builder<Access.Part> prefix = ImmutableList.builder();
    for (Access.Part part : access.prefix()) {
      Expr value = requireNonNull(Substitution.of(part.value(), arguments));
      prefix.add(new Access.Part(part.column(), value, part.kind()));
    }
    // The callee may draw any number of times.
    return access.freedom() instanceof Freedom.Draws
        ? access.freed(Freedom.NONE)
        : access.keyedBy(prefix.build());
  }
}
