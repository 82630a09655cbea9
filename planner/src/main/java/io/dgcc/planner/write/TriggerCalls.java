package io.dgcc.planner.write;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.write.Trigger;
import io.dgcc.storage.schema.TriggerSpec;
import java.util.Map;

/** Compiles the triggers that a program's writes fire. */
public interface TriggerCalls {
  /**
   * Gives the program a trigger's conflict keys, and returns the trigger.
   *
   * @param arguments the old row's columns and then the new row's, as far as they are known
   */
  Trigger fire(TriggerSpec spec, Map<Integer, Expr> arguments);
}
