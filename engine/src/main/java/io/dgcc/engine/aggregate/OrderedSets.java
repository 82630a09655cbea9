package io.dgcc.engine.aggregate;

import com.google.common.base.Enums;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.storage.error.SqlState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The aggregates that work on the values of their WITHIN GROUP. */
public final class OrderedSets {
  private OrderedSets() {}

  /** Whether a call with this name, and with or without an order, is one of them. */
  public static boolean has(String name, boolean ordered) {
    return name.equals("PERCENTILE_CONT")
        || name.equals("PERCENTILE_DISC")
        || (ordered && (isMode(name) || rank(name) != null));
  }

  private static boolean isMode(String name) {
    return name.equals("MODE") || name.equals("STATS_MODE");
  }

  private static HypotheticalRank.@Nullable Kind rank(String name) {
    return Enums.getIfPresent(HypotheticalRank.Kind.class, name).orNull();
  }

  public static Aggregate resolve(
      String name, List<Expr> arguments, List<Expr> sortedBy, List<SortKey> keys) {
    HypotheticalRank.Kind rank = rank(name);
    if (rank != null) {
      require(
          arguments.size() == keys.size(),
          name + " takes one argument for each item of its ORDER BY");
      return HypotheticalRank.of(rank, arguments, sortedBy, keys);
    }
    require(keys.size() == 1, name + " needs WITHIN GROUP (ORDER BY one value)");
    boolean descending = keys.get(0).descending();
    if (isMode(name)) {
      require(arguments.size() <= 1, name + " takes at most one argument");
      return Mode.of(sortedBy.get(0), descending);
    }
    require(arguments.size() == 1, name + " takes one fraction");
    return Percentile.of(
        name, arguments.get(0), sortedBy.get(0), descending, name.equals("PERCENTILE_CONT"));
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw SqlState.SYNTAX_ERROR.error(message);
    }
  }
}
