package io.dgcc.planner.statistics;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.Table;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers the questions of one planning, and notes the answers that it rests on. */
public final class Estimates {
  private static final double SHARE_OF_ONE_BOUND = 0.3;
  private static final double SHARE_OF_TWO_BOUNDS = 0.02;

  private final StatisticsSource statistics;
  private final @Nullable Object @Nullable [] arguments;
  private final Map<Table, TableStatistics> tables = new HashMap<>();
  private final Map<List<Object>, Double> answers = new HashMap<>();
  private final Assumptions assumptions = new Assumptions();

  /** Estimates for a plain statement that is about to run with these arguments. */
  public Estimates(StatisticsSource statistics, @Nullable Object @Nullable [] arguments) {
    this.statistics = statistics;
    this.arguments = arguments;
  }

  /** Estimates for whatever the log may run again, which are the same for any data. */
  public static Estimates ofSchema() {
    return new Estimates(SchemaStatistics::new, null);
  }

  public boolean isOfSchema() {
    return arguments == null;
  }

  public Assumptions assumptions() {
    return assumptions;
  }

  private TableStatistics of(Table table) {
    TableStatistics known = tables.get(table);
    if (known == null) {
      known = statistics.of(table);
      known.refresh();
      tables.put(table, known);
      assumptions.addTable(known);
    }
    return known;
  }

  public double rows(Table table) {
    return answers.computeIfAbsent(List.of(table), absent -> of(table).rows());
  }

  public double distinct(Table table, Collection<Integer> columns) {
    List<Integer> set = ImmutableSortedSet.copyOf(columns).asList();
    TableStatistics known = of(table);
    for (Index index : table.indexes()) {
      if (index.isUnique() && set.containsAll(Ints.asList(index.columns()))) {
        return rows(table);
      }
    }
    return sampled(List.of(table, set), () -> known.distinct(set));
  }

  public double nullShare(Table table, int column) {
    List<Column> columns = table.spec().columns();
    if (column >= columns.size() || !columns.get(column).nullable()) {
      return 0;
    }
    TableStatistics known = of(table);
    return sampled(List.of(table, column), () -> known.nullShare(column) * known.rows())
        / rows(table);
  }

  private double sampled(List<Object> question, DoubleSupplier count) {
    return answers.computeIfAbsent(
        question,
        absent -> {
          double answer = count.getAsDouble();
          assumptions.addSampled(answer, count);
          return answer;
        });
  }

  /** The share of rows whose column equals a value, which is given as the column holds it. */
  public double shareEqualTo(Table table, int column, Expr value) {
    double average = (1 - nullShare(table, column)) / distinct(table, List.of(column));
    return average * rows(table) > 1 && Peek.isPossible(value) && of(table).isSkewed(column)
        ? within(table, column, value, value, average)
        : average;
  }

  /** The share of rows whose column lies between two values, of which null is no bound. */
  public double shareWithin(Table table, int column, @Nullable Expr low, @Nullable Expr high) {
    return within(
        table,
        column,
        low,
        high,
        low == null || high == null ? SHARE_OF_ONE_BOUND : SHARE_OF_TWO_BOUNDS);
  }

  private double within(
      Table table, int column, @Nullable Expr low, @Nullable Expr high, double guess) {
    if (isOfSchema()
        || (low != null && !Peek.isPossible(low))
        || (high != null && !Peek.isPossible(high))) {
      return guess;
    }
    TableStatistics known = of(table);
    ToDoubleFunction<@Nullable Object[]> count =
        given -> {
          Object from = low == null ? null : Peek.at(low, given);
          Object to = high == null ? null : Peek.at(high, given);
          boolean blind = (low != null && from == null) || (high != null && to == null);
          double share = blind ? Double.NaN : known.shareWithin(column, from, to);
          return known.rows() * (Double.isNaN(share) ? guess : share);
        };
    List<Object> question = List.of(table, column, Peek.identity(low), Peek.identity(high));
    List<Expr> bounds = Stream.of(low, high).filter(Objects::nonNull).toList();
    return Math.min(1, ofValues(question, bounds, count) / rows(table));
  }

  /** The number that an expression gives, or else the guess. */
  public double count(Expr number, double guess) {
    if (number instanceof Constant constant && constant.value() instanceof Long count) {
      return Math.max(0, count);
    } else if (isOfSchema() || !Peek.isPossible(number)) {
      return guess;
    }
    return ofValues(
        List.of(number),
        List.of(number),
        given -> {
          Object value = Peek.at(number, given);
          return value instanceof Object[] array
              ? array.length
              : value instanceof Long count ? Math.max(0, count) : guess;
        });
  }

  private double ofValues(
      List<Object> question, List<Expr> values, ToDoubleFunction<@Nullable Object[]> count) {
    @Nullable Object[] given = requireNonNull(arguments);
    if (values.stream().noneMatch(Peek::readsArguments)) {
      return sampled(question, () -> count.applyAsDouble(new Object[0]));
    }
    return answers.computeIfAbsent(
        question,
        absent -> {
          double answer = count.applyAsDouble(given);
          assumptions.addOfArguments(answer, count, !values.stream().allMatch(Peek::isBare));
          return answer;
        });
  }
}
