package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.logic.Or;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.access.RowBounds;
import io.dgcc.engine.query.access.SlotRead;
import io.dgcc.engine.query.set.Distinct;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.Restriction;
import io.dgcc.planner.query.condition.Restrictions;
import io.dgcc.planner.query.condition.Selectivity;
import io.dgcc.storage.table.Index;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses how to reach the rows of one table that meet some conditions. */
final class TableAccess {
  private static final int MOST_UNITED = 16;

  /** Finding each value takes a seek of its own, and outside a snapshot a walk. */
  private static final double SKIP_PENALTY = 4;

  private final Selectivity selectivity;
  private final TableItem item;
  private final List<Conjunct> conjuncts;
  private final List<Restriction> usable;

  TableAccess(Selectivity selectivity, TableItem item, List<Conjunct> conjuncts) {
    this.selectivity = selectivity;
    this.item = item;
    this.conjuncts = conjuncts;
    this.usable = AccessPath.usable(item, Conjunct.restrictions(conjuncts));
  }

  /** The look-up of a whole unique key, if there is one. Nothing beats it, whatever the data. */
  @Nullable JoinPlan probe() {
    for (Index index : item.table().indexes()) {
      AccessPath path = index.isUnique() ? new AccessPath(item, index, usable, conjuncts) : null;
      if (path != null && path.isSingle()) {
        return path.plan(Demand.NONE, RowBounds.NONE, seekCost(path), 1);
      }
    }
    return null;
  }

  /** The cheapest way that gives the demanded order, if any does. */
  @Nullable JoinPlan cheapest(Demand demand) {
    double rows =
        selectivity.estimates.rows(item.table()) * selectivity.of(conjuncts, item.fills(), 0);
    JoinPlan best = probe();
    if (best != null) {
      return best.costed(best.cost, 0, rows);
    }
    best = cheapestIndex(usable, demand, rows);
    for (Conjunct conjunct : conjuncts) {
      if (conjunct.condition instanceof Or
          && !conjunct.isVolatile
          && conjunct.condition.operands().size() <= MOST_UNITED
          && demand.keys().isEmpty()) {
        best = cheaper(best, union(conjunct.condition.operands(), rows));
      }
    }
    return best;
  }

  /** A seek for each branch of an OR. A row that several find is given once. */
  private @Nullable JoinPlan union(List<Expr> branches, double rows) {
    List<JoinPlan> seeks = new ArrayList<>();
    for (Expr branch : branches) {
      List<Restriction> within = AccessPath.usable(item, Restrictions.of(branch));
      if (within.isEmpty()) {
        return null;
      }
      within.addAll(usable);
      seeks.add(requireNonNull(cheapestIndex(within, Demand.NONE, rows)));
    }
    return JoinPlan.union(seeks)
        .thenKept(all -> new Distinct(all, List.of(new SlotRead(item.slot()))), rows);
  }

  private @Nullable JoinPlan cheapestIndex(List<Restriction> known, Demand demand, double rows) {
    JoinPlan best = null;
    double least = Double.POSITIVE_INFINITY;
    for (AccessPath path : paths(known)) {
      JoinPlan plan = through(path, known, demand, rows);
      // Where there are too few rows to tell indexes apart, the one that serves most is best.
      int served = path.served().size();
      double cost =
          demand.part(plan.cost, plan.rows) + UnitCost.WHOLE_TABLE / ((1 + served) * (1 + served));
      if (plan.ordered() && cost < least) {
        best = plan;
        least = cost;
      }
    }
    return best;
  }

  private List<AccessPath> paths(List<Restriction> known) {
    List<AccessPath> paths = new ArrayList<>();
    for (Index index : item.table().indexes()) {
      AccessPath path = new AccessPath(item, index, known, conjuncts);
      paths.add(path);
      List<Restriction> skipping =
          selectivity.estimates.isOfSchema() ? known : skipping(path, known);
      if (skipping.size() > known.size()) {
        paths.add(new AccessPath(item, index, skipping, conjuncts));
      }
    }
    return paths;
  }

  /** The restrictions, with leave to skip through the free parts before the next restricted one. */
  private List<Restriction> skipping(AccessPath path, List<Restriction> known) {
    List<Restriction> skipping = new ArrayList<>(known);
    for (int part = path.prefix.size(); part < path.index.width(); part++) {
      int column = path.index.column(part);
      if (part > path.prefix.size()
          && known.stream().anyMatch(next -> next.column().column() == column)) {
        return skipping;
      }
      skipping.add(Restriction.eachValue(new ColumnRead(item.table(), item.slot(), column)));
    }
    return known;
  }

  private JoinPlan through(AccessPath path, List<Restriction> known, Demand demand, double rows) {
    Index index = path.index;
    Corners corners = new Corners(item, index, known, path.isProbe() ? List.of() : conjuncts);
    double seeks = 1;
    for (Restriction part : path.prefix) {
      seeks *= selectivity.listed(part);
    }
    List<Restriction> served = path.served();
    double read =
        selectivity.estimates.rows(item.table())
            * selectivity.ofRestrictions(served)
            * selectivity.of(corners.served, item.fills(), 0);
    double cost = seeks * seekCost(path);
    // The schema cannot tell how much more one index selects, so there the longer key wins.
    double scattered =
        selectivity.estimates.isOfSchema()
            ? UnitCost.GUESSED_SCATTERED_ROW
            : UnitCost.SCATTERED_ROW;
    if (path.isProbe()) {
      read = Math.min(read, seeks);
    } else {
      cost += read * (index.isPrimary() ? UnitCost.ROW : scattered);
      cost += served.isEmpty() && corners.served.isEmpty() ? UnitCost.WHOLE_TABLE : 0;
    }
    cost *= served.containsAll(path.prefix) ? 1 : SKIP_PENALTY;
    return path.plan(demand, corners.bounds(), cost, Math.min(read, rows));
  }

  private static double seekCost(AccessPath path) {
    return path.isProbe() && path.index.isPrimary() ? UnitCost.PRIMARY_PROBE : UnitCost.SEEK;
  }

  private static @Nullable JoinPlan cheaper(@Nullable JoinPlan first, @Nullable JoinPlan second) {
    return first == null || (second != null && second.cost < first.cost) ? second : first;
  }
}
