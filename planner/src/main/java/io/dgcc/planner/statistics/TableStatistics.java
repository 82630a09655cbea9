package io.dgcc.planner.statistics;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is known of one table's rows. A share is of all the rows. Any thread may ask. */
public interface TableStatistics {
  /** At least one. It is asked for each run of a statement, so it must be quick. */
  double rows();

  /** How many different values these columns have together; at least one. */
  double distinct(List<Integer> columns);

  double nullShare(int column);

  /** Whether some values are so much more common than others that it matters which is sought. */
  default boolean isSkewed(int column) {
    return false;
  }

  /** The share between two values, both included, of which null is no bound; NaN if unknown. */
  default double shareWithin(int column, @Nullable Object low, @Nullable Object high) {
    return Double.NaN;
  }

  /** Catches up with the data, if that has changed enough. */
  default void refresh() {}
}
