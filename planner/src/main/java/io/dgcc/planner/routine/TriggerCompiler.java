package io.dgcc.planner.routine;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.routine.Callee;
import io.dgcc.engine.write.Trigger;
import io.dgcc.planner.write.TriggerCalls;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.table.Table;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Plans the firing of triggers from a statement, and gives it their keys as a nested call would.
 */
final class TriggerCompiler implements TriggerCalls {
  private final ProgramScope scope;

  TriggerCompiler(ProgramScope scope) {
    this.scope = scope;
  }

  @Override
  public Trigger fire(TriggerSpec spec, Map<Integer, Expr> arguments) {
    Routines routines = scope.routines;
    Table table = requireNonNull(routines.catalog().tables().get(spec.table()));
    int width = table.spec().columns().size();
    Compiled compiled = routines.compile(spec);
    // An argument that is not known is data, at which a key stops.
    CallCompiler.join(
        scope,
        compiled,
        false,
        parameter ->
            arguments.getOrDefault(
                parameter.place() - Frame.HIDDEN_VALUES, new Temporary(parameter.type(), 0)));
    Trigger.Body body =
        Callee.ofTrigger(
            spec.name().toString(),
            compiled != null ? compiled::program : () -> routines.trigger(spec).program());
    // A trigger that fires itself may read all that it has, and is not one that sets anything.
    IntPredicate reads =
        argument ->
            compiled == null
                ? has(spec, argument >= width)
                : compiled.facts().reads.get(Frame.HIDDEN_VALUES + argument);
    IntPredicate sets =
        argument -> compiled != null && compiled.facts().writes.get(Frame.HIDDEN_VALUES + argument);
    return new Trigger(
        spec,
        table,
        IntStream.range(0, 2 * width).filter(reads.or(sets)).toArray(),
        IntStream.range(0, width).filter(column -> sets.test(width + column)).toArray(),
        body);
  }

  private static boolean has(TriggerSpec spec, boolean newRow) {
    return spec.event() != (newRow ? TriggerSpec.Event.DELETE : TriggerSpec.Event.INSERT);
  }
}
