package io.dgcc.planner.statistics;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The figures that a plan was made from. It is made again once one is severalfold out. */
public final class Assumptions {
  private static final double FOLD = 4;

  /** Added to both counts, since a few rows more or less change no plan. */
  private static final double FEW = 16;

  private static final Object[] NO_ARGUMENTS = {};

  /** Computed figures that have always held so many times are then taken for only some runs. */
  private static final int SETTLED_FITS = 1_000;

  private static final int RUNS_PER_CHECK = 16;

  private static final long SAMPLE_CHECK_NANOS = 10_000_000;

  /** A count of rows or values, and how to take it again for a run with some arguments. */
  private record Figure(double assumed, ToDoubleFunction<@Nullable Object[]> now) {
    boolean holds(@Nullable Object[] arguments) {
      double ratio = (now.applyAsDouble(arguments) + FEW) / (assumed + FEW);
      return ratio < FOLD && ratio > 1 / FOLD;
    }
  }

  private final List<TableStatistics> tables = new ArrayList<>();
  private final List<Figure> sizes = new ArrayList<>();
  private final List<Figure> sampled = new ArrayList<>();
  private final List<Figure> ofArguments = new ArrayList<>();
  private final List<Figure> computed = new ArrayList<>();
  private volatile long checkedNanos = System.nanoTime();
  private volatile boolean stale;

  /** How often the computed figures have held; negative once they have not. Threads race on it. */
  private int computedFits;

  void addTable(TableStatistics table) {
    tables.add(table);
    sizes.add(new Figure(table.rows(), arguments -> table.rows()));
  }

  void addSampled(double assumed, DoubleSupplier now) {
    sampled.add(new Figure(assumed, arguments -> now.getAsDouble()));
  }

  /**
   * {@code isComputed} says that expressions must be evaluated for it, which takes microseconds.
   */
  void addOfArguments(
      double assumed, ToDoubleFunction<@Nullable Object[]> now, boolean isComputed) {
    (isComputed ? computed : ofArguments).add(new Figure(assumed, now));
  }

  /** Whether the data is still much as it was. Samples are looked at only now and then. */
  public boolean fitData() {
    if (!tables.isEmpty() && !stale) {
      long now = System.nanoTime();
      boolean due = now - checkedNanos > SAMPLE_CHECK_NANOS;
      if (due) {
        checkedNanos = now;
        tables.forEach(TableStatistics::refresh);
      }
      if (!hold(sizes, NO_ARGUMENTS) || (due && !hold(sampled, NO_ARGUMENTS))) {
        stale = true;
      }
    }
    return !stale;
  }

  /** Whether these arguments select about as many rows as those that were planned for. */
  public boolean fitArguments(@Nullable Object[] arguments) {
    return hold(ofArguments, arguments) && (computed.isEmpty() || computedHold(arguments));
  }

  private boolean computedHold(@Nullable Object[] arguments) {
    int fits = computedFits;
    if (fits == SETTLED_FITS && ThreadLocalRandom.current().nextInt(RUNS_PER_CHECK) != 0) {
      return true;
    }
    boolean hold = hold(computed, arguments);
    if (fits >= 0) {
      computedFits = hold ? Math.min(fits + 1, SETTLED_FITS) : -1;
    }
    return hold;
  }

  private static boolean hold(List<Figure> figures, @Nullable Object[] arguments) {
    for (int i = 0; i < figures.size(); i++) {
      if (!figures.get(i).holds(arguments)) {
        return false;
      }
    }
    return true;
  }
}
