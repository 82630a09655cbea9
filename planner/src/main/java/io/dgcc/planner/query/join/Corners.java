package io.dgcc.planner.query.join;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.logic.And;
import io.dgcc.engine.function.logic.Or;
import io.dgcc.engine.query.access.KeyRange;
import io.dgcc.engine.query.access.RowBounds;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.Restriction;
import io.dgcc.planner.query.condition.Restriction.Kind;
import io.dgcc.planner.query.condition.Restrictions;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.table.Index;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the stretch of an index that comparisons of rows leave, however they are written: {@code
 * (a, b) > (?, ?)} or {@code a > ? OR a = ? AND b > ?}.
 */
final class Corners {
  private static final int MOST_ALTERNATIVES = Limits.INDEX_COLUMNS + 1;

  /** The conditions that the bounds come from. */
  final List<Conjunct> served = new ArrayList<>();

  private final TableItem item;
  private final Index index;
  private final List<Restriction> given;
  private List<RowBounds.Corner> starts = List.of();
  private List<RowBounds.Corner> ends = List.of();

  /** Looks among conditions, of which the {@code given} restrictions are the plain ones. */
  Corners(TableItem item, Index index, List<Restriction> given, List<Conjunct> conjuncts) {
    this.item = item;
    this.index = index;
    this.given = given;
    for (Conjunct conjunct : conjuncts) {
      if (conjunct.condition instanceof Or && !conjunct.isVolatile && index.width() > 1) {
        List<List<Restriction>> alternatives = alternatives(conjunct.condition);
        starts = starts.isEmpty() ? corners(conjunct, alternatives, true) : starts;
        ends = ends.isEmpty() ? corners(conjunct, alternatives, false) : ends;
      }
    }
  }

  RowBounds bounds() {
    return served.isEmpty() ? RowBounds.NONE : new RowBounds(starts, ends);
  }

  /**
   * The condition as an OR of ANDs. If that is too long, it is one alternative that says nothing.
   */
  private List<List<Restriction>> alternatives(Expr condition) {
    List<List<Restriction>> all = new ArrayList<>();
    if (!(condition instanceof Or)) {
      all.add(
          condition instanceof And
              ? List.of()
              : AccessPath.usable(item, Restrictions.of(condition)));
    }
    boolean junction = condition instanceof Or || condition instanceof And;
    for (Expr operand : junction ? condition.operands() : List.<Expr>of()) {
      if (condition instanceof Or) {
        all.addAll(alternatives(operand));
      } else {
        all = product(all, alternatives(operand));
      }
      if (all.size() > MOST_ALTERNATIVES) {
        return List.of(List.of());
      }
    }
    return all;
  }

  private static List<List<Restriction>> product(
      List<List<Restriction>> first, List<List<Restriction>> second) {
    List<List<Restriction>> product = new ArrayList<>();
    for (List<Restriction> a : first) {
      second.forEach(b -> product.add(ImmutableList.copyOf(Iterables.concat(a, b))));
    }
    return product;
  }

  /** A corner for each alternative, or none unless they all have one and some has several parts. */
  private List<RowBounds.Corner> corners(
      Conjunct conjunct, List<List<Restriction>> alternatives, boolean start) {
    List<RowBounds.Corner> corners = new ArrayList<>();
    for (List<Restriction> alternative : alternatives) {
      RowBounds.Corner corner = corner(alternative, start);
      if (corner == null) {
        return List.of();
      }
      corners.add(corner);
    }
    if (corners.stream().allMatch(corner -> corner.parts().size() == 1)) {
      return List.of();
    }
    served.add(conjunct);
    return corners;
  }

  /** It ends at the last part that the alternative itself bounds on this side. */
  private RowBounds.@Nullable Corner corner(List<Restriction> alternative, boolean start) {
    List<Expr> parts = new ArrayList<>();
    RowBounds.Corner corner = null;
    for (int part = 0; part < index.width(); part++) {
      Kind side = index.isDescending(part) == start ? Kind.BELOW : Kind.ABOVE;
      Restriction own = bound(alternative, part, side);
      Restriction bound = own != null ? own : bound(given, part, side);
      if (bound == null) {
        break;
      }
      parts.add(bound.value());
      boolean strict = bound.reach() == KeyRange.Reach.SHORT_OF_VALUE;
      if (own != null && own.kind() == side) {
        corner = new RowBounds.Corner(List.copyOf(parts), strict);
      }
      if (strict) {
        break;
      }
    }
    return corner;
  }

  private @Nullable Restriction bound(List<Restriction> restrictions, int part, Kind side) {
    Restriction found = null;
    for (Restriction next : restrictions) {
      if (next.column().column() == index.column(part)
          && (next.kind() == side || next.kind() == Kind.EQUAL)
          && !next.narrows()
          && next.reach() != KeyRange.Reach.EXTENSIONS
          && (found == null || next.reach() == KeyRange.Reach.SHORT_OF_VALUE)) {
        found = next;
      }
    }
    return found;
  }
}
