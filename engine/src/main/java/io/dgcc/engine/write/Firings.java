package io.dgcc.engine.write;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Frame;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The AFTER triggers that are due. They run once their statement has made all its changes.
 *
 * @param place where in {@link Frame#values} they wait
 */
public record Firings(int place) {
  private static final class Due {
    final List<Trigger> triggers = new ArrayList<>();
    final List<@Nullable Object[]> arguments = new ArrayList<>();
  }

  /** The write, followed by the triggers that it has made due. */
  public Write around(Write write) {
    return frame -> {
      long retained = frame.retained();
      Due due = new Due();
      frame.values[place] = due;
      long count = write.run(frame);
      frame.values[place] = null;
      for (int i = 0; i < due.triggers.size(); i++) {
        due.triggers.get(i).fire(frame, due.arguments.get(i));
      }
      frame.release(retained);
      return count;
    };
  }

  void add(Frame frame, Trigger trigger, @Nullable Object[] arguments) {
    frame.retain(arguments);
    Due due = (Due) requireNonNull(frame.values[place]);
    due.triggers.add(trigger);
    due.arguments.add(arguments);
  }
}
