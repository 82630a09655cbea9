package io.dgcc.planner.chop;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Usage;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Compilable;
import io.dgcc.engine.routine.Flow;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The SIGNALs of some statements with only what they depend on: the assignments and queries that
 * give their variables values, the branches and loops around those, and every jump.
 *
 * <p>A slice only forecasts whether a call will be refused. A wrong forecast costs time and changes
 * no answer, since the statements all run again in their places.
 */
final class Slice {
  /** What the kept statements may do. */
  final Facts facts = new Facts();

  private final List<Step> statements;
  private final Set<Step> kept = Sets.newIdentityHashSet();

  /** Slices a body's first statements for the SIGNALs of those from {@code firstChecked} on. */
  Slice(List<Step> statements, int firstChecked) {
    this.statements = statements;
    for (int before = -1; kept.size() > before; ) {
      before = kept.size();
      for (int i = statements.size() - 1; i >= 0; i--) {
        visit(statements.get(i), i >= firstChecked);
      }
    }
  }

  private boolean visit(Step step, boolean checked) {
    List<Step> parts = partsOf(step);
    boolean needed = false;
    for (Step part : Lists.reverse(parts)) {
      needed |= visit(part, checked);
    }
    if (parts.isEmpty()) {
      Facts own = step.facts();
      needed =
          (checked && own.signals) || !own.jumps.isEmpty() || own.writes.intersects(facts.reads);
    }
    if (needed && kept.add(step)) {
      if (parts.isEmpty()) {
        facts.add(step.facts());
      }
      testsOf(step).forEach(test -> facts.add(test.facts()));
    }
    return needed;
  }

  /** The statements inside one that can be rebuilt from some of them. */
  private static List<Step> partsOf(Step step) {
    if (step.shape() instanceof Step.Series series) {
      return series.steps();
    } else if (step.shape() instanceof Step.Choice choice) {
      return choice.branches();
    }
    return step.shape() instanceof Step.Loop loop ? List.of(loop.body()) : List.of();
  }

  private static List<Step.Test> testsOf(Step step) {
    if (step.shape() instanceof Step.Loop loop) {
      return Stream.of(loop.whilst(), loop.until()).filter(Objects::nonNull).toList();
    }
    return step.shape() instanceof Step.Choice choice ? choice.tests() : List.of();
  }

  /** Whether it changes nothing, and reads nothing that the statements change. */
  boolean mayMoveFirst() {
    Map<Long, Long> written = new HashMap<>();
    for (Step statement : statements) {
      statement
          .facts()
          .accesses
          .forEach(access -> written.merge(access.resource(), access.writes(), (a, b) -> a | b));
    }
    return !facts.holds
        && facts.writes.previousSetBit(Frame.ROW_COUNT) < 0
        && facts.accesses.stream()
            .allMatch(
                access ->
                    access.writes() == 0
                        && (access.reads() & written.getOrDefault(access.resource(), 0L)) == 0);
  }

  Action action() {
    return Compilable.whole(
        rebuild(Action.ROUTINE_LABEL, statements),
        new Usage(facts.reads, facts.writes, new BitSet()));
  }

  private Action rebuild(int label, List<Step> steps) {
    return new Flow.Series(
        label, steps.stream().filter(kept::contains).map(this::rebuild).toArray(Action[]::new));
  }

  private Action rebuild(Step step) {
    if (partsOf(step).isEmpty()) {
      return step.asPart();
    }
    Action action;
    if (step.shape() instanceof Step.Choice choice) {
      action =
          new Flow.Choice(
              choice.tests().stream().map(Step.Test::condition).toArray(Expr[]::new),
              choice.branches().stream()
                  .map(branch -> rebuild(Flow.NO_LABEL, List.of(branch)))
                  .toArray(Action[]::new));
    } else if (step.shape() instanceof Step.Loop loop) {
      action =
          new Flow.Loop(
              loop.label(),
              loop.whilst() == null ? null : loop.whilst().condition(),
              rebuild(Flow.NO_LABEL, List.of(loop.body())),
              loop.until() == null ? null : loop.until().condition());
    } else {
      action = rebuild(((Step.Series) step.shape()).label(), partsOf(step));
    }
    return action;
  }
}
