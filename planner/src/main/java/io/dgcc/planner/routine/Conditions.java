package io.dgcc.planner.routine;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.routine.Guarded;
import io.dgcc.engine.routine.Handler;
import io.dgcc.engine.routine.NoRow;
import io.dgcc.parser.ast.Psm;
import io.dgcc.planner.chop.Step;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The handlers in force while a routine is compiled, and the conditions that they catch. */
final class Conditions {
  /** The SQLSTATE of a declared condition that has none of its own. */
  static final String USER_DEFINED = "45000";

  private static final Pattern SQLSTATE = Pattern.compile("(?!00)[0-9A-Z]{5}");

  /** In the order in which they are tried: the innermost block's first. */
  ImmutableList<Handler> handlers = ImmutableList.of();

  /** Where the handler being compiled finds its condition, or -1 outside a handler. */
  int handled = -1;

  NoRow noRow() {
    String notFound = SqlState.NO_DATA.code();
    return handlers.stream().anyMatch(handler -> handler.catches().test(notFound))
        ? NoRow.RAISE
        : NoRow.IGNORE;
  }

  Step guard(Step step, boolean atomic) {
    return handlers.isEmpty()
        ? step
        : new Step(new Guarded(step.action(), atomic, handlers), step.facts(), step.shape());
  }

  static boolean isSpecific(Psm.Condition condition) {
    return condition.kind() == Psm.ConditionKind.SQLSTATE
        || condition.kind() == Psm.ConditionKind.NAMED;
  }

  static Predicate<String> catches(Psm.Condition condition, Names names) {
    return switch (condition.kind()) {
      case SQLSTATE, NAMED -> stateOf(condition, names)::equals;
      case SQLWARNING -> state -> state.startsWith("01");
      case NOT_FOUND -> state -> state.startsWith("02");
      case SQLEXCEPTION -> state -> !isCompletion(state);
    };
  }

  /** Whether a state is a warning or "no data", which ends nothing unless a handler says so. */
  static boolean isCompletion(String state) {
    return state.startsWith("01") || state.startsWith("02");
  }

  static String stateOf(Psm.Condition condition, Names names) {
    if (condition.kind() != Psm.ConditionKind.NAMED) {
      return checked(condition.value());
    }
    String state = names.find(block -> block.conditions.get(condition.value()));
    if (state == null) {
      throw SqlText.at(
          condition.pos(),
          SqlState.SYNTAX_ERROR.error("Condition \"" + condition.value() + "\" is not declared"));
    }
    return state;
  }

  static String checked(String state) {
    if (!SQLSTATE.matcher(state).matches()) {
      throw SqlState.SYNTAX_ERROR.error(
          "%s is no SQLSTATE of a condition: that is five digits or capitals, and not of class 00"
              .formatted(Literals.excerpt(state)));
    }
    return state;
  }
}
