package io.dgcc.engine.query.window;

import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Ordering;
import java.util.Comparator;

/** The rows of a partition that a window function sees from one of them. */
public record WindowFrame(Edge start, Edge end, Exclusion exclusion) {
  /** The rows that EXCLUDE takes out. */
  public enum Exclusion {
    NO_OTHERS,
    CURRENT_ROW,
    GROUP,
    TIES
  }

  /** One end of a frame. */
  public sealed interface Edge {}

  /** The end of the partition. */
  public record Unbounded() implements Edge {}

  /** The current row with the rows that sort as equal to it. */
  public record Peers() implements Edge {}

  /** So many rows, or runs of peers, before or after the current one. */
  public record RowsAway(Expr count, boolean preceding, boolean inGroups) implements Edge {}

  /**
   * The rows whose {@code key} reaches the current row's {@code target}, which has the same type.
   *
   * @param negative whether the distance between them is below zero
   */
  public record ValueAway(Expr key, Expr target, SortKey order, Expr negative) implements Edge {}

  /** The first row of this row's frame. */
  int from(Partition partition, int row) {
    return locate(start, partition, row, false);
  }

  /** The row after the last of this row's frame. It may lie before the first. */
  int to(Partition partition, int row) {
    return locate(end, partition, row, true);
  }

  boolean excludes(Partition partition, int row, int other) {
    boolean peer = partition.firstPeer(row) == partition.firstPeer(other);
    return switch (exclusion) {
      case NO_OTHERS -> false;
      case CURRENT_ROW -> row == other;
      case GROUP -> peer;
      case TIES -> peer && row != other;
    };
  }

  private static int locate(Edge edge, Partition partition, int row, boolean past) {
    if (edge instanceof Unbounded) {
      return past ? partition.size() : 0;
    } else if (edge instanceof RowsAway away) {
      if (!(away.count.eval(partition.at(row)) instanceof Long count) || count < 0) {
        throw badDistance();
      }
      long distance = Math.min(count, partition.size());
      long steps = (away.preceding ? -distance : distance) + (past ? 1 : 0);
      return away.inGroups
          ? partition.groupStart(row, steps)
          : Ints.constrainToRange(Ints.saturatedCast(row + steps), 0, partition.size());
    } else if (edge instanceof ValueAway away) {
      return search(away, partition, row, past);
    }
    return past ? partition.peerEnd(row) : partition.firstPeer(row);
  }

  private static int search(ValueAway away, Partition partition, int row, boolean past) {
    if (!Boolean.FALSE.equals(away.negative.eval(partition.at(row)))) {
      throw badDistance();
    }
    Object target = away.target.eval(partition.frame);
    Comparator<Object> ascending = Ordering.of(away.key.type());
    int low = 0;
    int high = partition.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      int order = away.order.compare(away.key.eval(partition.at(middle)), target, ascending);
      if (order < 0 || (past && order == 0)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static DbException badDistance() {
    return SqlState.INVALID_WINDOW_SIZE.error(
        "The distance before PRECEDING or FOLLOWING must be zero or more");
  }
}
