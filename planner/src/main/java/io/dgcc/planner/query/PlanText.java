package io.dgcc.planner.query;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.query.Operator;
import java.util.ArrayList;
import java.util.List;

/** Writes operators as EXPLAIN shows them: one a line, with its inputs indented below it. */
final class PlanText {
  private static final int MOST_LINES = 10_000;

  private final List<String> lines = new ArrayList<>();

  private PlanText() {}

  static ImmutableList<String> of(List<Operator> plans, List<Operator> subqueries) {
    PlanText text = new PlanText();
    plans.forEach(plan -> text.add(plan, ""));
    for (Operator subquery : subqueries) {
      text.lines.add("subquery");
      text.add(subquery, "  ");
    }
    return ImmutableList.copyOf(text.lines);
  }

  private void add(Operator operator, String indent) {
    if (lines.size() == MOST_LINES) {
      lines.add("...");
    }
    if (lines.size() > MOST_LINES) {
      return;
    }
    String line = operator.describe();
    if (!line.isEmpty()) {
      lines.add(indent + line);
    }
    for (Operator input : operator.inputs()) {
      add(input, line.isEmpty() ? indent : indent + "  ");
    }
  }
}
