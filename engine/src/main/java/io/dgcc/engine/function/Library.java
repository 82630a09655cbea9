package io.dgcc.engine.function;

import com.google.common.collect.ImmutableSortedMap;
import io.dgcc.engine.expr.Expr;
import io.dgcc.storage.error.SqlState;
import java.util.Set;

/** The built-in functions by name. */
final class Library {
  private static final ImmutableSortedMap<String, Builtin> FUNCTIONS =
      index(
          ChoiceFunction.values(),
          TextFunction.values(),
          EncodingFunction.values(),
          RegexFunction.values(),
          NumberFunction.values(),
          MathFunction.values(),
          BitFunction.values(),
          ArrayFunction.values(),
          RandomFunction.values(),
          ClockFunction.values(),
          DateFunction.values(),
          FormatFunction.values());

  private Library() {}

  private static ImmutableSortedMap<String, Builtin> index(Builtin[]... families) {
    ImmutableSortedMap.Builder<String, Builtin> functions = ImmutableSortedMap.naturalOrder();
    for (Builtin[] family : families) {
      for (Builtin function : family) {
        functions.put(function.name(), function);
        for (String alias : function.signature().aliases()) {
          functions.put(alias, function);
        }
      }
    }
    return functions.buildOrThrow();
  }

  static Set<String> names() {
    return FUNCTIONS.keySet();
  }

  static Expr build(Call call) {
    Builtin function = FUNCTIONS.get(call.name());
    if (function == null) {
      throw SqlState.ROUTINE_NOT_FOUND.error("Function " + call.name() + " not found");
    }
    return function.build(call.expect(function.signature().least(), function.signature().most()));
  }
}
