package io.dgcc.engine.aggregate;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Tuple;
import io.dgcc.storage.error.SqlState;
import org.jspecify.annotations.Nullable;

/** The arguments before WITHIN GROUP, which must be the same in all the rows of one group. */
final class GroupArguments {
  private final String function;
  private final Tuple arguments;
  private @Nullable Object @Nullable [] first;

  GroupArguments(String function, Tuple arguments) {
    this.function = function;
    this.arguments = arguments;
  }

  @Nullable Object[] read(Frame frame) {
    @Nullable Object[] values = arguments.eval(frame);
    if (first == null) {
      first = values;
    } else if (!arguments.key(first).equals(arguments.key(values))) {
      throw SqlState.INVALID_VALUE.error(
          "The arguments of " + function + " must be the same in all the rows of a group");
    }
    return values;
  }

  /** Their values, once a row has been read. */
  @Nullable Object[] known() {
    return requireNonNull(first);
  }
}
