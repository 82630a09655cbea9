package io.dgcc.engine.function;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedMap;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.array.ArrayFunction;
import io.dgcc.engine.function.bytes.CompressionFunction;
import io.dgcc.engine.function.bytes.SecretFunction;
import io.dgcc.engine.function.choice.ChoiceFunction;
import io.dgcc.engine.function.format.FormatFunction;
import io.dgcc.engine.function.format.ModeFunction;
import io.dgcc.engine.function.json.JsonFunction;
import io.dgcc.engine.function.number.BitFunction;
import io.dgcc.engine.function.number.DigitFunction;
import io.dgcc.engine.function.number.MathFunction;
import io.dgcc.engine.function.number.NumberFunction;
import io.dgcc.engine.function.number.RandomFunction;
import io.dgcc.engine.function.system.SystemFunction;
import io.dgcc.engine.function.text.EncodingFunction;
import io.dgcc.engine.function.text.EscapeFunction;
import io.dgcc.engine.function.text.RegexFunction;
import io.dgcc.engine.function.text.TextFunction;
import io.dgcc.engine.function.time.ClockFunction;
import io.dgcc.engine.function.time.DateFunction;
import io.dgcc.storage.error.SqlState;
import java.util.Set;

/** The built-in functions by name. */
final class Library {
  /**
   * Those that came after the first release, whose users may have given their names to stored
   * functions.
   */
  private static final ImmutableSortedMap<String, Builtin> LATER =
      index(
          JsonFunction.values(),
          EscapeFunction.values(),
          SecretFunction.values(),
          CompressionFunction.values(),
          DigitFunction.values(),
          ModeFunction.values(),
          SystemFunction.values());

  private static final ImmutableSortedMap<String, Builtin> FIRST =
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

  private static final ImmutableSortedMap<String, Builtin> FUNCTIONS =
      ImmutableSortedMap.<String, Builtin>naturalOrder().putAll(FIRST).putAll(LATER).build();

  /** H2's functions that are not here. */
  private static final ImmutableSet<String> UNSUPPORTED =
      ImmutableSet.copyOf(
          Splitter.on(' ')
              .split(
                  "CSVREAD CSVWRITE FILE_READ FILE_WRITE LINK_SCHEMA DATABASE_PATH TRANSACTION_ID ABORT_SESSION CANCEL_SESSION MEMORY_FREE MEMORY_USED "
                      + "DISK_SPACE_USED DATA_TYPE_SQL DB_OBJECT_ID DB_OBJECT_SQL DB_OBJECT_SIZE DB_OBJECT_TOTAL_SIZE DB_OBJECT_APPROXIMATE_SIZE "
                      + "DB_OBJECT_APPROXIMATE_TOTAL_SIZE ESTIMATED_ENVELOPE ENVELOPE INTERSECTS ROUNDMAGIC"));

  private Library() {}

  static boolean yields(String name) {
    return LATER.containsKey(name);
  }

  static boolean isUnsupported(String name) {
    return UNSUPPORTED.contains(name);
  }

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
    return functions.build();
  }

  static Set<String> names() {
    return FUNCTIONS.keySet();
  }

  static Expr build(Application call) {
    Builtin function = FUNCTIONS.get(call.name());
    if (function == null) {
      throw SqlState.ROUTINE_NOT_FOUND.error("Function " + call.name() + " not found");
    }
    return PortableFunctions.build(
        function, call.expect(function.signature().least(), function.signature().most()));
  }
}
