package io.dgcc.planner.prepare;

import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Program;
import io.dgcc.planner.routine.Compiled;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The programs of one plain statement: one for each set of argument types that it has met. */
final class Variants implements Planned {
  private static final int MOST_VARIANTS = 32;

  private record Variant(List<DataType> types, Program program) {}

  private final Function<List<DataType>, Compiled> compiler;
  private final int parameterCount;
  private volatile Variant[] variants = {};

  /**
   * The type that each {@code ?} is stored in or compared with. There a NULL of any type, and a
   * decimal of any scale, mean the same, so they need no variant of their own.
   */
  private volatile @Nullable DataType[] expected;

  private volatile @Nullable Description description;

  Variants(int parameterCount, Function<List<DataType>, Compiled> compiler) {
    this.parameterCount = parameterCount;
    this.compiler = compiler;
    this.expected = new DataType[parameterCount];
  }

  @Override
  public Plan.Resolved resolve(@Nullable Object[] arguments, ZoneId zone) {
    @Nullable Object[] inputs = new Object[parameterCount];
    for (int i = 0; i < parameterCount; i++) {
      inputs[i] = Arguments.valueOf(arguments[i], zone);
    }
    for (Variant variant : variants) {
      if (accepts(variant, arguments)) {
        return new Plan.Resolved(variant.program, inputs);
      }
    }
    return new Plan.Resolved(compile(arguments), inputs);
  }

  private boolean accepts(Variant variant, @Nullable Object[] arguments) {
    @Nullable DataType[] lenient = expected;
    for (int i = 0; i < parameterCount; i++) {
      DataType type = variant.types.get(i);
      if (!(arguments[i] == null && takesNullAs(type, lenient[i]))
          && !type.equals(typeOf(arguments[i], lenient[i]))
          && !type.equals(Arguments.typeOf(arguments[i]))) {
        return false;
      }
    }
    return true;
  }

  /** A string that meets another type is converted to it, which may fail even beside a NULL. */
  private static boolean takesNullAs(DataType planned, @Nullable DataType expected) {
    return expected != null
        && (!expected.kind().isText() || planned.kind().isText())
        && (!expected.kind().isBinary() || planned.kind().isBinary());
  }

  private static DataType typeOf(@Nullable Object argument, @Nullable DataType expected) {
    if (expected != null && argument == null) {
      return expected;
    }
    return expected != null && argument instanceof BigDecimal
        ? DataType.ANY_DECIMAL
        : Arguments.typeOf(argument);
  }

  private synchronized Program compile(@Nullable Object[] arguments) {
    List<DataType> types = new ArrayList<>();
    for (int i = 0; i < parameterCount; i++) {
      types.add(typeOf(arguments[i], expected[i]));
    }
    Compiled compiled = compiler.apply(types);
    @Nullable DataType[] learned = expected.clone();
    compiled
        .expected()
        .forEach(
            (index, type) -> learned[index] = type.kind() == TypeKind.NULL ? learned[index] : type);
    expected = learned;
    Variant[] more = new Variant[Math.min(variants.length + 1, MOST_VARIANTS)];
    System.arraycopy(variants, 0, more, 1, more.length - 1);
    more[0] = new Variant(types, compiled.program());
    variants = more;
    return compiled.program();
  }

  @Override
  public Description describe() {
    Description known = description;
    if (known == null) {
      Program program = resolve(new Object[parameterCount], ZoneOffset.UTC).program();
      List<Parameter> parameters = new ArrayList<>();
      for (Parameter parameter : program.parameters()) {
        DataType type = expected[parameters.size()];
        parameters.add(
            type == null || parameter.out()
                ? parameter
                : new Parameter(parameter.name(), type, true, false));
      }
      known = new Description(program.kind(), parameters, program.columns());
      description = known;
    }
    return known;
  }
}
