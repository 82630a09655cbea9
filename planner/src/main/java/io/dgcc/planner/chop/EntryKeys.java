package io.dgcc.planner.chop;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.write.Substitution;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds keys that cover any call of a program, over the values that its parameters have at the
 * start. A caller can work those out with no step of the program, so they are the keys of a nested
 * call and of a trigger.
 */
final class EntryKeys {
  /** A variable whose value takes more assignments than this to work out is taken to be unknown. */
  private static final int MOST_ASSIGNMENTS = 32;

  /**
   * A variable's value over the parameters, and how many assignments evaluating it goes through.
   */
  private record Known(Expr value, int assignments) {}

  private final List<Access> keys = new ArrayList<>();

  private EntryKeys() {}

  static List<Access> of(Step body, List<Parameter> parameters) {
    Map<Integer, Known> known = new HashMap<>();
    for (Parameter parameter : parameters) {
      int place = Frame.HIDDEN_VALUES + known.size();
      known.put(place, new Known(new Variable(parameter.type(), place, parameter.name()), 0));
    }
    EntryKeys found = new EntryKeys();
    found.visit(body, known);
    return found.keys;
  }

  /** Adds a step's keys, and leaves in the map what is known after it. */
  private void visit(Step step, Map<Integer, Known> known) {
    Step.Shape shape = step.shape();
    Known assigned =
        shape instanceof Step.Assignment assignment ? valueOf(assignment.value(), known) : null;
    if (shape instanceof Step.Series series) {
      series.steps().forEach(inner -> visit(inner, known));
    } else if (shape instanceof Step.Choice choice) {
      choice.tests().forEach(test -> add(test.facts(), known));
      for (Step branch : choice.branches()) {
        Map<Integer, Known> before = new HashMap<>();
        branch.facts().writes.stream()
            .filter(known::containsKey)
            .forEach(place -> before.put(place, known.get(place)));
        visit(branch, known);
        known.putAll(before);
      }
    }
    // A jump or a handler may skip an assignment inside a statement, and a loop may repeat it.
    step.facts().writes.stream().forEach(known::remove);
    if (!(shape instanceof Step.Series || shape instanceof Step.Choice)) {
      add(step.facts(), known);
    }
    if (assigned != null && assigned.assignments <= MOST_ASSIGNMENTS) {
      known.put(((Step.Assignment) shape).place(), assigned);
    }
  }

  private void add(Facts facts, Map<Integer, Known> known) {
    for (Access access : facts.accesses) {
      ImmutableList.Builder<Access.Part> prefix = ImmutableList.builder();
      for (Access.Part part : access.prefix()) {
        Known value = valueOf(part.value(), known);
        if (value == null) {
          break;
        }
        prefix.add(
            new Access.Part(
                part.column(), value.assignments == 1 ? part.value() : value.value, part.kind()));
      }
      keys.add(access.keyedBy(prefix.build()));
    }
  }

  private static @Nullable Known valueOf(Expr expression, Map<Integer, Known> known) {
    BitSet places = Needs.of(expression);
    if (places == null || !places.stream().allMatch(known::containsKey)) {
      return null;
    }
    Expr value =
        Substitution.of(expression, variable -> requireNonNull(known.get(variable.place())).value);
    return new Known(
        requireNonNull(value),
        1 + places.stream().map(place -> requireNonNull(known.get(place)).assignments).sum());
  }
}
