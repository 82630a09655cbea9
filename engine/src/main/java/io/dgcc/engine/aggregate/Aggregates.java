package io.dgcc.engine.aggregate;

import com.google.common.base.Enums;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The aggregate functions by name. */
public final class Aggregates {
  private enum Kind {
    COUNT,
    SUM,
    AVG,
    MIN,
    MAX,
    ANY_VALUE,
    EVERY("BOOL_AND"),
    ANY("SOME", "BOOL_OR"),
    BIT_AND_AGG("BIT_AND"),
    BIT_OR_AGG("BIT_OR"),
    BIT_XOR_AGG("BIT_XOR"),
    STDDEV_POP("STDDEVP"),
    STDDEV_SAMP("STDDEV"),
    VAR_POP("VARP"),
    VAR_SAMP("VAR", "VARIANCE"),
    LISTAGG("STRING_AGG", "GROUP_CONCAT"),
    ARRAY_AGG,
    MEDIAN,
    // A stored function may have one of the names from here on, and then keeps it.
    MODE("STATS_MODE"),
    HISTOGRAM,
    BIT_NAND_AGG,
    BIT_NOR_AGG,
    BIT_XNOR_AGG,
    GCD_AGG,
    LCM_AGG;

    private final ImmutableList<String> aliases;

    Kind(String... aliases) {
      this.aliases = ImmutableList.copyOf(aliases);
    }
  }

  private static final ImmutableMap<String, Kind> KINDS = index();

  private static final ImmutableSet<String> NAMES =
      ImmutableSet.<String>builder()
          .addAll(KINDS.keySet())
          .addAll(Arrays.stream(Regression.Kind.values()).map(Enum::name).toList())
          .add("PERCENTILE_CONT", "PERCENTILE_DISC", "JSON_ARRAYAGG", "JSON_OBJECTAGG")
          .build();

  private Aggregates() {}

  private static ImmutableMap<String, Kind> index() {
    ImmutableMap.Builder<String, Kind> kinds = ImmutableMap.builder();
    for (Kind kind : Kind.values()) {
      kinds.put(kind.name(), kind);
      for (String alias : kind.aliases) {
        kinds.put(alias, kind);
      }
    }
    return kinds.build();
  }

  public static boolean isAggregate(String upperName) {
    return NAMES.contains(upperName);
  }

  /** Whether the name means an aggregate even where a stored function has it. */
  public static boolean hidesFunction(String upperName) {
    Kind kind = KINDS.get(upperName);
    return kind != null && kind.compareTo(Kind.MEDIAN) <= 0;
  }

  public static Set<String> names() {
    return NAMES;
  }

  /** An aggregate of these arguments: none for {@code COUNT(*)}, a second for a separator. */
  public static Aggregate resolve(String upperName, List<Expr> arguments) {
    Kind kind = KINDS.get(upperName);
    Regression.Kind ofPairs = Enums.getIfPresent(Regression.Kind.class, upperName).orNull();
    if (ofPairs != null && arguments.size() == 2) {
      return Regression.of(ofPairs, arguments.get(0), arguments.get(1));
    } else if (!isAggregate(upperName)) {
      throw SqlState.ROUTINE_NOT_FOUND.error("Aggregate function " + upperName + " not found");
    } else if (kind == null
        || (arguments.isEmpty() && kind != Kind.COUNT)
        || arguments.size() > (kind == Kind.LISTAGG ? 2 : 1)) {
      throw SqlState.WRONG_PARAMETER_COUNT.error(
          upperName + " cannot take " + arguments.size() + " arguments");
    }
    Expr argument = arguments.isEmpty() ? new Constant(DataType.BOOLEAN, true) : arguments.get(0);
    return switch (kind) {
      case COUNT ->
          new Aggregate(DataType.BIGINT, Count::new, () -> new Counts(Count::new), argument);
      case SUM -> Sums.sum(argument);
      case AVG -> Sums.average(argument);
      case MIN -> Fold.extreme(argument, -1);
      case MAX -> Fold.extreme(argument, 1);
      case ANY_VALUE -> Fold.of(argument, (first, next) -> first);
      case EVERY -> Fold.extreme(Casts.condition(argument), -1);
      case ANY -> Fold.extreme(Casts.condition(argument), 1);
      case BIT_AND_AGG, BIT_NAND_AGG ->
          Fold.bits(upperName, argument, (a, b) -> a & b, kind == Kind.BIT_NAND_AGG);
      case BIT_OR_AGG, BIT_NOR_AGG ->
          Fold.bits(upperName, argument, (a, b) -> a | b, kind == Kind.BIT_NOR_AGG);
      case BIT_XOR_AGG, BIT_XNOR_AGG ->
          Fold.bits(upperName, argument, (a, b) -> a ^ b, kind == Kind.BIT_XNOR_AGG);
      case GCD_AGG, LCM_AGG -> Fold.common(upperName, argument, kind == Kind.GCD_AGG);
      case HISTOGRAM -> Histogram.of(argument);
      case MODE -> Mode.of(argument, false);
      case STDDEV_POP, STDDEV_SAMP -> Variance.of(argument, kind == Kind.STDDEV_SAMP, true);
      case VAR_POP, VAR_SAMP -> Variance.of(argument, kind == Kind.VAR_SAMP, false);
      case LISTAGG ->
          Joining.of(
              argument,
              arguments.size() > 1 ? arguments.get(1) : new Constant(DataType.VARCHAR, ","));
      case ARRAY_AGG -> new Aggregate(DataType.arrayOf(argument.type()), Elements::new, argument);
      case MEDIAN -> Percentile.median(argument);
    };
  }

  static DbException wrongType(String name, DataType type) {
    return SqlState.WRONG_AGGREGATE_TYPE.error(name + " is not defined for " + type);
  }

  private static final class Count extends Accumulator {
    private long count;

    @Override
    void accept(Object value, Frame frame) {
      count++;
    }

    @Override
    public Object result() {
      return count;
    }
  }

  private static final class Elements extends Accumulator {
    private final List<@Nullable Object> elements = new ArrayList<>();

    @Override
    public void add(@Nullable Object value, Frame frame) {
      accept(value, frame);
    }

    @Override
    void accept(@Nullable Object value, Frame frame) {
      Conversions.checkCardinality(elements.size() + 1L);
      frame.retain(new @Nullable Object[] {value});
      elements.add(value);
    }

    @Override
    public @Nullable Object result() {
      return elements.isEmpty() ? null : elements.toArray();
    }
  }
}
