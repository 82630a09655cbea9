package io.dgcc.planner.prepare;

import io.dgcc.engine.call.Haste;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Program;
import io.dgcc.planner.routine.Compiled;
import io.dgcc.planner.statistics.Assumptions;
import io.dgcc.planner.statistics.Estimates;
import io.dgcc.planner.statistics.StatisticsSource;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The programs of one plain statement: one for each set of argument types that it has met, and for
 * arguments that select far more rows or fewer. One is dropped once the data has outgrown it.
 */
final class Variants implements Planned {
  private static final int MOST_VARIANTS = 32;

  /** With this many, a statement's arguments no longer get a plan for their values. */
  private static final int MOST_FOR_VALUES = 12;

  private record Variant(
      List<DataType> types, Program program, StatisticsSource source, Assumptions assumptions) {}

  private final Supplier<StatisticsSource> statistics;

  private final BiFunction<List<DataType>, Estimates, Compiled> compiler;
  private final int parameterCount;
  private volatile Variant[] variants = {};

  /**
   * The type that each {@code ?} is stored in or compared with. There a NULL of any type, and a
   * decimal of any scale, mean the same, so they need no variant of their own.
   */
  private volatile @Nullable DataType[] expected;

  private volatile @Nullable Description description;

  Variants(
      int parameterCount,
      Supplier<StatisticsSource> statistics,
      BiFunction<List<DataType>, Estimates, Compiled> compiler) {
    this.statistics = statistics;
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
    Variant[] known = variants;
    Variant nearest = null;
    for (Variant variant : known) {
      if (accepts(variant, arguments) && isCurrent(variant)) {
        if (variant.assumptions.fitArguments(inputs)) {
          return new Plan.Resolved(variant.program, inputs);
        }
        nearest = variant;
      }
    }
    if (nearest != null && known.length >= MOST_FOR_VALUES) {
      return new Plan.Resolved(nearest.program, inputs);
    }
    Haste.check();
    return new Plan.Resolved(compile(arguments, inputs), inputs);
  }

  private boolean isCurrent(Variant variant) {
    return variant.source.equals(statistics.get()) && variant.assumptions.fitData();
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

  private synchronized Program compile(@Nullable Object[] arguments, @Nullable Object[] inputs) {
    List<DataType> types = new ArrayList<>();
    for (int i = 0; i < parameterCount; i++) {
      types.add(typeOf(arguments[i], expected[i]));
    }
    StatisticsSource source = statistics.get();
    Estimates estimates = new Estimates(source, inputs);
    Compiled compiled = compiler.apply(types, estimates);
    @Nullable DataType[] learned = expected.clone();
    compiled
        .expected()
        .forEach(
            (index, type) -> learned[index] = type.kind() == TypeKind.NULL ? learned[index] : type);
    expected = learned;
    variants =
        Stream.concat(
                Stream.of(new Variant(types, compiled.program(), source, estimates.assumptions())),
                Arrays.stream(variants).filter(this::isCurrent))
            .limit(MOST_VARIANTS)
            .toArray(Variant[]::new);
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
