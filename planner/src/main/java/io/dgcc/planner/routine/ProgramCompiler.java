package io.dgcc.planner.routine;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Usage;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Compilable;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.routine.Assign;
import io.dgcc.engine.routine.Cursors;
import io.dgcc.engine.routine.Flow;
import io.dgcc.engine.routine.NoRow;
import io.dgcc.parser.ast.Dml;
import io.dgcc.parser.ast.Routine;
import io.dgcc.parser.ast.Trigger;
import io.dgcc.parser.ast.TypeName;
import io.dgcc.planner.chop.Chopper;
import io.dgcc.planner.chop.Facts;
import io.dgcc.planner.chop.Step;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.statistics.Estimates;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Compiles a stored routine, or a plain statement as a procedure of one statement. */
public final class ProgramCompiler {
  private static final Object NOT_RETURNED = new Object();

  private final ProgramScope scope;
  private final List<Parameter> parameters;
  private Program.Kind kind = Program.Kind.ROUTINE;
  private ImmutableList<ResultColumn> columns = ImmutableList.of();
  private Supplier<List<String>> plan = List::of;

  private ProgramCompiler(
      Routines routines,
      Standpoint from,
      List<Parameter> parameters,
      boolean stored,
      Meanings meanings) {
    this.parameters = new ArrayList<>(parameters);
    this.scope = new ProgramScope(routines, from, parameters, stored, meanings);
    for (int i = 0; i < parameters.size(); i++) {
      scope.variableNames.put(Frame.HIDDEN_VALUES + i, parameters.get(i).name());
    }
  }

  static Compiled routine(
      Routines routines, QualifiedName name, Routine routine, Standpoint from, Meanings meanings) {
    return new ProgramCompiler(
            routines, from, routines.parametersOf(routine, name.schema()), true, meanings)
        .stored(name, routine);
  }

  /**
   * Compiles a trigger as a procedure whose parameters are the columns of the old row and of the
   * new.
   */
  static Compiled trigger(
      Routines routines, TriggerSpec spec, Trigger trigger, Standpoint from, Meanings meanings) {
    TriggerRows rows =
        new TriggerRows(
            requireNonNull(routines.catalog().tables().get(spec.table())).spec(), trigger);
    ProgramCompiler compiler =
        new ProgramCompiler(routines, from, rows.parameters(), true, meanings);
    compiler.scope.inRoutine = true;
    compiler.scope.names = rows.names();
    Step body = new BlockCompiler(compiler.scope, null).body(List.of(), rows.body());
    rows.check(body.facts(), writes(body.facts()));
    return compiler.finish(null, body, compiler.compilable(body));
  }

  /** Compiles a statement for arguments of these types. */
  public static Compiled statement(
      Routines routines,
      Standpoint from,
      Dml statement,
      List<DataType> types,
      Estimates estimates,
      Explaining explaining) {
    List<Parameter> parameters = new ArrayList<>();
    types.forEach(
        type -> parameters.add(new Parameter("?" + (parameters.size() + 1), type, true, false)));
    ProgramCompiler compiler =
        new ProgramCompiler(routines, from, parameters, false, Meanings.IGNORED);
    compiler.scope.estimates = estimates;
    compiler.scope.explaining = explaining;
    try {
      return compiler.plain(statement);
    } catch (DbException failure) {
      throw SqlText.at(statement.pos(), failure);
    }
  }

  private Compiled stored(QualifiedName name, Routine routine) {
    scope.inRoutine = true;
    scope.names = new Names(null, name.name(), null, Flow.NO_LABEL, false);
    List<Step> checks = new ArrayList<>();
    for (int i = 0; i < parameters.size(); i++) {
      Parameter parameter = parameters.get(i);
      Variable variable = new Variable(parameter.type(), Frame.HIDDEN_VALUES + i, parameter.name());
      Names.declare(scope.names.variables, routine.parameters().get(i).name(), variable);
      if (scope.domains.declare(variable, routine.parameters().get(i).type()) && parameter.in()) {
        Facts facts = scope.begin(routine.parameters().get(i).name().getParserPosition());
        facts.reads.set(variable.place());
        checks.add(
            LeafCompiler.assignment(
                scope.allocateValues(1), scope.domains.checked(variable, variable), facts));
      }
    }
    TypeName returns = routine.returns();
    Variable result =
        returns == null
            ? null
            : new Variable(
                SqlText.type(returns, scope.catalog(), scope.schema()),
                Frame.HIDDEN_VALUES + parameters.size(),
                "the result");
    if (result != null) {
      scope.domains.declare(result, requireNonNull(returns));
    }
    Step body = new BlockCompiler(scope, result).body(checks, routine.body());
    checkAccess(name, routine, body.facts());
    Action whole = compilable(body);
    Action action = result == null ? whole : function(name, routine, result.place(), whole);
    return finish(new Origin.Routine(name), body, action);
  }

  private Action compilable(Step body) {
    BitSet outputs = new BitSet();
    for (int i = 0; i <= parameters.size(); i++) {
      outputs.set(Frame.HIDDEN_VALUES + i, i == parameters.size() || parameters.get(i).out());
    }
    return Compilable.whole(
        body.action(), new Usage(body.facts().reads, body.facts().writes, outputs));
  }

  private static void checkAccess(QualifiedName name, Routine routine, Facts facts) {
    boolean function = routine.returns() != null;
    String fault = null;
    if (function && writes(facts)) {
      fault = "is a function, so it may not change data; make it a procedure";
    } else if (function
        && (facts.writes.get(Frame.RESULTS)
            || routine.parameters().stream()
                .anyMatch(parameter -> parameter.mode() != Routine.Mode.IN))) {
      fault = "is a function, so it has no result sets and no OUT parameters; make it a procedure";
    } else if (writes(facts)
        && routine.access() != Routine.DataAccess.MODIFIES
        && routine.access() != Routine.DataAccess.UNSPECIFIED) {
      fault = "changes data, so it must be declared MODIFIES SQL DATA";
    }
    if (fault != null) {
      throw SqlText.at(
          routine.name().getParserPosition(), SqlState.SYNTAX_ERROR.error(name + " " + fault));
    }
  }

  private static Program.Traits traits(Facts facts) {
    return new Program.Traits(
        writes(facts), facts.writes.get(Frame.COUNTER_DRAWS), facts.holds, facts.skipsLocked);
  }

  private static boolean writes(Facts facts) {
    return facts.accesses.stream()
        .anyMatch(access -> access.table() != null && access.writes() != 0);
  }

  private static Action function(
      QualifiedName name, Routine routine, int resultPlace, Action body) {
    boolean nullOnNullInput = routine.nullOnNullInput();
    return frame -> {
      @Nullable Object[] values = frame.values;
      if (nullOnNullInput
          && Arrays.asList(values).subList(Frame.HIDDEN_VALUES, resultPlace).contains(null)) {
        return Action.NEXT;
      }
      values[resultPlace] = NOT_RETURNED;
      Action.raise(body.run(frame), frame);
      if (values[resultPlace] == NOT_RETURNED) {
        throw SqlState.FUNCTION_DID_NOT_RETURN.error("Function " + name + " ended without RETURN");
      }
      return Action.NEXT;
    };
  }

  private Compiled plain(Dml statement) {
    Facts facts = scope.begin(statement.pos());
    Action action;
    if (statement instanceof Dml.Query select) {
      QueryPlanner planner = new QueryPlanner(scope);
      action = rowsOf(LeafCompiler.query(select, planner, scope));
      plan = planner::explain;
    } else if (statement instanceof Dml.Delta delta) {
      WriteCompiler compiler = new WriteCompiler(scope);
      action = rowsOf(compiler.query(delta));
      plan = compiler::explain;
    } else if (statement instanceof Dml.Call call) {
      if (scope.explaining == Explaining.RUN) {
        throw DbException.unsupported("EXPLAIN ANALYZE of a call");
      }
      action = call(call);
    } else {
      WriteCompiler compiler = new WriteCompiler(scope);
      action = compiler.write(statement, NoRow.IGNORE);
      kind = Program.Kind.UPDATE;
      plan = compiler::explain;
    }
    action = scope.explaining == Explaining.RUN ? analyzed(action) : action;
    return finish(
        null,
        BlockCompiler.series(Action.ROUTINE_LABEL, List.of(Step.leaf(action, facts))),
        action);
  }

  private Action rowsOf(Query query) {
    kind = Program.Kind.QUERY;
    columns = query.columns();
    return scope.explaining == Explaining.RUN
        ? Analysis.discardRows(query)
        : Cursors.returnRows(query, true);
  }

  private Action analyzed(Action statement) {
    kind = Program.Kind.QUERY;
    columns = Explaining.COLUMNS;
    return new Analysis(statement, scope.measured, plan);
  }

  private Action call(Dml.Call call) {
    SqlIdentifier name = call.routine();
    RoutineSpec spec = name == null ? null : scope.routines.find(name.names, scope.standpoint());
    if (spec != null && !spec.function()) {
      if (call.returnsValue()) {
        throw SqlState.SYNTAX_ERROR.error(spec.name() + " is a procedure, and has no return value");
      }
      plan = () -> List.of("Call " + spec.name() + "; see EXPLAIN PROCEDURE");
      CallCompiler compiler = new CallCompiler(scope, spec);
      return compiler.procedure(
          call.arguments(),
          (index, value) ->
              call.arguments().get(index) instanceof SqlDynamicParam marker
                  ? output(marker.getIndex(), compiler.parameters().get(index), value)
                  : null);
    }
    Expr value = valueOf(call);
    if (call.returnsValue()) {
      return output(0, new Parameter("RETURN_VALUE", value.type(), false, true), value);
    }
    String label = name == null ? "VALUE" : Util.last(name.names);
    return rowsOf(new OneValue(ImmutableList.of(ResultColumn.of(label, value.type())), value));
  }

  private Expr valueOf(Dml.Call call) {
    try {
      return new QueryPlanner(scope).expression(call.expression());
    } catch (DbException failure) {
      SqlIdentifier name = call.routine();
      boolean unknown =
          name != null
              && scope.routines.find(name.names, scope.standpoint()) == null
              && !Functions.exists(Util.last(name.names))
              && (failure.is(SqlState.ROUTINE_NOT_FOUND)
                  || (call.expression() instanceof SqlIdentifier
                      && !failure.is(SqlState.NOT_SUPPORTED)));
      throw unknown
          ? scope.routines.notFound(
              scope.routines.qualify(requireNonNull(name).names, scope.standpoint()))
          : failure;
    }
  }

  private Assign output(int marker, Parameter parameter, Expr value) {
    parameters.set(marker, parameter);
    return new Assign(Frame.HIDDEN_VALUES + marker, value);
  }

  private Compiled finish(@Nullable Origin origin, Step body, Action action) {
    Chopper chopper = new Chopper(body, parameters);
    Program program =
        new Program(
            kind,
            scope.catalog(),
            origin,
            ImmutableList.copyOf(parameters),
            columns,
            scope.valueCount(),
            scope.slotCount(),
            traits(body.facts()),
            action,
            scope.exclusive ? null : chopper.chopping());
    return new Compiled(
        program, body.facts(), chopper, scope.depth + 1, scope.expected, plan, scope.variableNames);
  }

  private record OneValue(ImmutableList<ResultColumn> columns, Expr value) implements Query {
    @Override
    public void run(Frame frame, Sink sink) {
      sink.accept(frame, new Expr[] {value});
    }
  }
}
