package io.dgcc.planner.routine;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.routine.Flow;
import io.dgcc.engine.routine.Guarded;
import io.dgcc.engine.routine.Handler;
import io.dgcc.engine.routine.Signal;
import io.dgcc.parser.ast.Psm;
import io.dgcc.parser.ast.Statement;
import io.dgcc.planner.chop.Facts;
import io.dgcc.planner.chop.Step;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Plans a routine's blocks, branches, loops and jumps. */
final class BlockCompiler {
  private final ProgramScope scope;
  private final Conditions conditions = new Conditions();
  private final LeafCompiler leaves;

  /** Where a function's result goes; null in a procedure. */
  private final @Nullable Variable result;

  private int lastLabel = Action.ROUTINE_LABEL;
  private int handledBlocks;

  BlockCompiler(ProgramScope scope, @Nullable Variable result) {
    this.scope = scope;
    this.leaves = new LeafCompiler(scope, conditions);
    this.result = result;
  }

  /** Some steps and then a routine's body, as a series with the label that RETURN leaves. */
  Step body(List<Step> first, Statement body) {
    List<Step> steps = new ArrayList<>(first);
    steps.addAll(
        body instanceof Psm.Block block
            ? block(block, Action.ROUTINE_LABEL)
            : List.of(compile(body)));
    return series(Action.ROUTINE_LABEL, steps);
  }

  private Step compile(Statement statement) {
    try {
      return placed(statement);
    } catch (DbException failure) {
      throw SqlText.at(statement.pos(), failure);
    }
  }

  private Step placed(Statement statement) {
    Step step;
    if (statement instanceof Psm.Block block) {
      int label = ++lastLabel;
      step = series(label, block(block, label));
    } else if (statement instanceof Psm.If choice) {
      step = ifStatement(choice);
    } else if (statement instanceof Psm.Case choice) {
      step = caseStatement(choice);
    } else if (statement instanceof Psm.While loop) {
      step = loop(loop.label(), loop.condition(), loop.body(), null);
    } else if (statement instanceof Psm.Repeat loop) {
      step = loop(loop.label(), null, loop.body(), loop.until());
    } else if (statement instanceof Psm.Loop loop) {
      step = loop(loop.label(), null, loop.body(), null);
    } else if (statement instanceof Psm.For loop) {
      step = forStatement(loop);
    } else if (statement instanceof Psm.Leave leave) {
      step = jump(labelled(leave.label(), false), false);
    } else if (statement instanceof Psm.Iterate iterate) {
      step = jump(labelled(iterate.label(), true), true);
    } else if (statement instanceof Psm.Return exit) {
      step = returnStatement(exit);
    } else {
      return conditions.guard(leaves.compile(statement), true);
    }
    step.facts().at(statement.pos().getLineNum());
    return conditions.guard(step, false);
  }

  private Step statements(List<Statement> body) {
    return series(Flow.NO_LABEL, body.stream().map(this::compile).toList());
  }

  static Step series(int label, List<Step> steps) {
    Action[] actions = steps.stream().map(Step::asPart).toArray(Action[]::new);
    Action action =
        label == Flow.NO_LABEL && actions.length == 1
            ? actions[0]
            : new Flow.Series(label, actions);
    return new Step(action, factsOf(label, steps, List.of()), new Step.Series(label, steps));
  }

  private static Facts factsOf(int label, List<Step> steps, List<Step.Test> tests) {
    Facts facts = new Facts();
    tests.forEach(test -> facts.add(test.facts()));
    steps.forEach(step -> facts.add(step.facts()));
    if (label != Flow.NO_LABEL) {
      facts.jumps.clear(label);
    }
    return facts;
  }

  private List<Step> block(Psm.Block block, int label) {
    Names outer = scope.names;
    scope.names = new Names(outer, null, block.label(), label, false);
    List<Step> steps = blockSteps(block.body());
    scope.names = outer;
    return steps;
  }

  private List<Step> blockSteps(List<Statement> body) {
    List<Step> steps = new ArrayList<>();
    for (int i = 0; i < body.size(); i++) {
      Statement statement = body.get(i);
      if (statement instanceof Psm.DeclareHandler) {
        steps.add(handled(body.subList(i, body.size())));
        break;
      }
      try {
        declareOrCompile(statement, steps);
      } catch (DbException failure) {
        throw SqlText.at(statement.pos(), failure);
      }
    }
    return steps;
  }

  private void declareOrCompile(Statement statement, List<Step> steps) {
    Names names = scope.names;
    if (statement instanceof Psm.DeclareVariables declare) {
      DataType type = SqlText.type(declare.type(), scope.catalog(), scope.schema());
      for (SqlIdentifier name : declare.names()) {
        Variable variable = scope.newVariable(name.getSimple(), type);
        scope.domains.declare(variable, declare.type());
        if (declare.initial() != null && !conditions.handlers.isEmpty()) {
          // A handler may go on after a first value that failed.
          steps.add(leaves.initialize(variable, null, declare.pos()));
        }
        steps.add(
            conditions.guard(leaves.initialize(variable, declare.initial(), declare.pos()), true));
        Names.declare(names.variables, name, variable);
      }
    } else if (statement instanceof Psm.DeclareCursor declare) {
      Variable state = scope.newVariable(declare.name().getSimple(), DataType.NULL);
      steps.add(leaves.initialize(state, null, declare.pos()));
      // Planned here too, so that a cursor that is never opened is still checked.
      scope.begin(declare.pos());
      leaves.query(declare.query());
      Names.declare(names.cursors, declare.name(), new Names.Cursor(state, declare, names));
    } else if (statement instanceof Psm.DeclareCondition declare) {
      String state =
          declare.sqlState() == null
              ? Conditions.USER_DEFINED
              : Conditions.checked(declare.sqlState());
      Names.declare(names.conditions, declare.name(), state);
    } else {
      steps.add(compile(statement));
    }
  }

  /** The rest of a block from its first handler on. */
  private Step handled(List<Statement> rest) {
    int label = ++lastLabel;
    int markPlace = scope.allocateValues(1);
    handledBlocks++;
    List<Step> actions = new ArrayList<>();
    List<Handler> specific = new ArrayList<>();
    List<Handler> general = new ArrayList<>();
    int count = 0;
    while (count < rest.size() && rest.get(count) instanceof Psm.DeclareHandler declare) {
      int outerPlace = conditions.handled;
      int conditionPlace = scope.allocateValues(1);
      conditions.handled = conditionPlace;
      Step action = compile(declare.action());
      conditions.handled = outerPlace;
      actions.add(action);
      for (Psm.Condition condition : declare.conditions()) {
        (Conditions.isSpecific(condition) ? specific : general)
            .add(
                new Handler(
                    Conditions.catches(condition, scope.names),
                    action.action(),
                    conditionPlace,
                    declare.kind() == Psm.HandlerKind.UNDO ? markPlace : -1,
                    declare.kind() == Psm.HandlerKind.CONTINUE
                        ? Action.NEXT
                        : Action.leave(label)));
      }
      count++;
    }
    ImmutableList<Handler> outer = conditions.handlers;
    conditions.handlers = ImmutableList.copyOf(Iterables.concat(specific, general, outer));
    Step body = series(Flow.NO_LABEL, blockSteps(rest.subList(count, rest.size())));
    conditions.handlers = outer;
    Action run = new Flow.Series(label, new Action[] {new Handler.Mark(markPlace), body.action()});
    return new Step(
        --handledBlocks == 0 ? new Guarded.Outermost(run) : run,
        factsOf(label, actions, List.of()).add(body.facts()),
        new Step.Handled(label, body, actions));
  }

  private Step.Test test(SqlNode condition) {
    Facts facts = scope.begin(condition.getParserPosition());
    return new Step.Test(new QueryPlanner(scope).condition(condition), facts);
  }

  private Step ifStatement(Psm.If statement) {
    List<Step.Test> tests = new ArrayList<>();
    List<Step> branches = new ArrayList<>();
    for (Psm.Branch branch : statement.branches()) {
      tests.add(test(branch.condition()));
      branches.add(statements(branch.body()));
    }
    branches.add(statements(statement.otherwise()));
    return choice(tests, branches);
  }

  private static Step choice(List<Step.Test> tests, List<Step> branches) {
    Action action =
        new Flow.Choice(
            tests.stream().map(Step.Test::condition).toArray(Expr[]::new),
            branches.stream().map(Step::action).toArray(Action[]::new));
    return new Step(
        action, factsOf(Flow.NO_LABEL, branches, tests), new Step.Choice(tests, branches));
  }

  private Step caseStatement(Psm.Case statement) {
    List<Step> steps = new ArrayList<>();
    Variable operand = null;
    if (statement.operand() != null) {
      Facts facts = scope.begin(statement.pos());
      Expr value = leaves.expression(statement.operand());
      operand = scope.newVariable("the operand of CASE", value.type());
      steps.add(LeafCompiler.assignment(operand.place(), value, facts));
    }
    List<Step.Test> tests = new ArrayList<>();
    List<Step> branches = new ArrayList<>();
    for (Psm.When when : statement.whens()) {
      tests.add(operand == null ? test(when.values().get(0)) : isAmong(operand, when.values()));
      branches.add(statements(when.body()));
    }
    if (statement.otherwise() != null) {
      branches.add(statements(statement.otherwise()));
    } else {
      Facts facts = scope.begin(statement.pos());
      facts.signals = true;
      String message = "No WHEN of the CASE statement applies, and it has no ELSE";
      branches.add(
          Step.leaf(new Signal(SqlState.CASE_NOT_FOUND.code(), null, message, -1, true), facts));
    }
    steps.add(choice(tests, branches));
    return series(Flow.NO_LABEL, steps);
  }

  private Step.Test isAmong(Variable operand, List<SqlNode> values) {
    Facts facts = scope.begin(values.get(0).getParserPosition());
    facts.reads.set(operand.place());
    List<Expr> operands = new ArrayList<>(List.of(operand));
    values.forEach(value -> operands.add(leaves.expression(value)));
    return new Step.Test(Functions.call("IN", operands), facts);
  }

  private Step loop(
      @Nullable String name,
      @Nullable SqlNode whilst,
      List<Statement> body,
      @Nullable SqlNode until) {
    int label = ++lastLabel;
    Step.Test before = whilst == null ? null : test(whilst);
    Step round = within(new Names(scope.names, null, name, label, true), body);
    Step.Test after = until == null ? null : test(until);
    Action action =
        new Flow.Loop(
            label,
            before == null ? null : before.condition(),
            round.action(),
            after == null ? null : after.condition());
    List<Step.Test> tests = Stream.of(before, after).filter(Objects::nonNull).toList();
    return new Step(
        action, factsOf(label, List.of(round), tests), new Step.Loop(label, before, round, after));
  }

  private Step within(Names names, List<Statement> body) {
    Names outer = scope.names;
    scope.names = names;
    Step step = statements(body);
    scope.names = outer;
    return step;
  }

  private Step forStatement(Psm.For loop) {
    int label = ++lastLabel;
    Facts facts = scope.begin(loop.pos());
    Query query = leaves.query(loop.query());
    String row = loop.row() == null ? null : loop.row().getSimple();
    Names names = new Names(scope.names, row, loop.label(), label, true);
    int first = scope.valueCount();
    for (ResultColumn column : query.columns()) {
      Variable variable = scope.newVariable(column.label(), column.type());
      facts.writes.set(variable.place());
      Names.declare(names.variables, new SqlIdentifier(column.label(), loop.pos()), variable);
    }
    scope.meanings().readByName(loop.query().query());
    Step round = within(names, loop.body());
    return new Step(
        new Flow.ForEach(label, query, first, round.action()),
        factsOf(label, List.of(round), List.of()).add(facts),
        new Step.ForEach(label, facts, round));
  }

  private int labelled(String name, boolean loop) {
    Names target = scope.names.labelled(name);
    if (target == null || (loop && !target.loop)) {
      throw SqlState.SYNTAX_ERROR.error(
          "No enclosing %s has the label \"%s\"".formatted(loop ? "loop" : "block or loop", name));
    }
    return target.label;
  }

  private static Step jump(int label, boolean iterates) {
    Facts facts = new Facts();
    facts.jumps.set(label);
    Action action = new Flow.Jump(iterates ? Action.iterate(label) : Action.leave(label));
    return new Step(action, facts, new Step.Jump(label, iterates));
  }

  private Step returnStatement(Psm.Return statement) {
    SqlNode node = statement.value();
    if ((node == null) != (result == null)) {
      throw SqlState.SYNTAX_ERROR.error(
          "RETURN has a value in a function, and none in a procedure");
    }
    Step leave = jump(Action.ROUTINE_LABEL, false);
    return result == null
        ? leave
        : series(Flow.NO_LABEL, List.of(leaves.initialize(result, node, statement.pos()), leave));
  }
}
