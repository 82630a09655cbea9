package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.compare.Between;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.access.EachKey;
import io.dgcc.engine.query.access.KeyList;
import io.dgcc.engine.query.access.KeyRange;
import io.dgcc.engine.query.access.Probe;
import io.dgcc.engine.query.access.Scan;
import io.dgcc.engine.query.access.TableRead;
import io.dgcc.engine.query.join.NestedLoop;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.planner.query.join.Restriction.Kind;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The use of one index for one table: the parts that are fixed or listed, then a range. */
final class AccessPath {
  /** What every table is taken to hold. */
  static final double TABLE_ROWS = 10_000;

  /** The rows that share one value of a key's first part. Each further part halves them. */
  static final double ROWS_PER_VALUE = 20;

  private static final double MOST_LISTED = 8;
  private static final double SECONDARY_PENALTY = 1.05;
  private static final int MOST_DECLARED_PREFIXES = 64;

  private final TableItem item;
  private final Index index;
  private final List<Restriction> usable;
  private final List<Restriction> prefix = new ArrayList<>();
  private final List<Conjunct> residual = new ArrayList<>();
  private final @Nullable Restriction low;
  private final @Nullable Restriction high;
  private final @Nullable Restriction notNull;

  private AccessPath(
      TableItem item, Index index, List<Restriction> usable, List<Conjunct> conjuncts) {
    this.item = item;
    this.index = index;
    this.usable = usable;
    for (Restriction next = keyFor(0); next != null; next = keyFor(prefix.size())) {
      prefix.add(next);
    }
    low = onNextPart(Kind.ABOVE);
    high = onNextPart(Kind.BELOW);
    notNull = onNextPart(Kind.NOT_NULL);
    for (Conjunct conjunct : conjuncts) {
      if (!covers(conjunct)) {
        residual.add(conjunct);
      }
    }
  }

  /**
   * The cheapest way to the rows of a table or derived table that meet the conditions.
   *
   * @param unknown the sources whose rows are not at hand, this table among them
   */
  static JoinPlan cheapest(
      Scope scope, Item source, List<Conjunct> conjuncts, FrameSet unknown, Demand demand) {
    if (source instanceof Item.Derived derived) {
      double rows = derived.seeks(conjuncts, unknown) ? JoinGroup.FEW_ROWS : derived.estimate();
      return new JoinPlan(
              rows,
              rows,
              rows == 1,
              false,
              () -> derived.rows().build(Restrictable.Condition.among(conjuncts, unknown)))
          .where(conjuncts);
    }
    TableItem item = (TableItem) source;
    List<Restriction> usable = new ArrayList<>();
    for (Conjunct conjunct : conjuncts) {
      for (Restriction restriction : conjunct.restrictions) {
        if (restriction.column().slot() == item.slot() && !restriction.reads().meets(unknown)) {
          usable.add(restriction);
        }
      }
    }
    JoinPlan best = null;
    double least = 0;
    for (Index index : item.table().indexes()) {
      JoinPlan plan = new AccessPath(item, index, usable, conjuncts).plan(scope, demand);
      double cost = demand.cost(plan.cost, plan.rows, plan.ordered());
      if (best == null || cost < least) {
        best = plan;
        least = cost;
      }
    }
    return requireNonNull(best);
  }

  /** The best restriction that fixes or lists a part. Two lists could multiply, so one is taken. */
  private @Nullable Restriction keyFor(int part) {
    Restriction best = null;
    for (Restriction next : usable) {
      if (part < index.width()
          && next.column().column() == index.column(part)
          && (next.kind().fixesValue() || (next.kind().listsValues() && affordsList(next)))
          && (best == null
              || next.kind().compareTo(best.kind()) < 0
              || (next.kind() == best.kind()
                  && Exprs.isKnownEarly(next.value())
                  && !Exprs.isKnownEarly(best.value())))) {
        best = next;
      }
    }
    return best;
  }

  private boolean affordsList(Restriction list) {
    double before = 1;
    for (Restriction part : prefix) {
      before *= combinations(part);
    }
    return before == 1 || before * combinations(list) <= TABLE_ROWS;
  }

  private static double combinations(Restriction part) {
    return part.kind() == Kind.IN_ARRAY ? TABLE_ROWS : part.values().size();
  }

  private @Nullable Restriction onNextPart(Kind kind) {
    for (Restriction next : usable) {
      if (prefix.size() < index.width()
          && next.kind() == kind
          && next.column().column() == index.column(prefix.size())) {
        return next;
      }
    }
    return null;
  }

  private boolean covers(Conjunct conjunct) {
    int used = 0;
    for (Restriction next : conjunct.restrictions) {
      if (next.exact()
          && (next.equals(low)
              || next.equals(high)
              || next.equals(notNull)
              || prefix.contains(next))) {
        used++;
      }
    }
    return used >= (conjunct.condition instanceof Between ? 2 : 1);
  }

  private boolean isProbe() {
    return index.isUnique()
        && prefix.size() == index.width()
        && prefix.stream().noneMatch(part -> part.kind() == Kind.NOT_DISTINCT);
  }

  private JoinPlan plan(Scope scope, Demand demand) {
    double rows =
        isProbe()
            ? 1
            : prefix.isEmpty() ? TABLE_ROWS : 2 + ROWS_PER_VALUE / (1L << (prefix.size() - 1));
    if (low != null && high != null) {
      rows = prefix.isEmpty() ? rows / 100 : 1 + rows / 4;
    } else if (low != null || high != null) {
      rows = prefix.isEmpty() ? rows / 5 : 1 + rows * 0.6;
    }
    double listed = 1;
    for (Restriction part : prefix) {
      listed *= combinations(part);
    }
    boolean single = isProbe() && prefix.stream().allMatch(part -> part.kind().fixesValue());
    rows *= Math.min(listed, MOST_LISTED);
    boolean forwards = gives(demand, false);
    boolean backwards = !forwards && gives(demand, true);
    double cost = rows * (index.isPrimary() ? 1 : SECONDARY_PENALTY);
    return new JoinPlan(
        cost,
        rows * Conjunct.selectivity(residual),
        single,
        forwards || backwards,
        () -> build(scope, backwards));
  }

  /** Whether a walk in this direction gives the order. Equal keys lie in primary-key order. */
  private boolean gives(Demand demand, boolean backwards) {
    Index primary = item.table().primary();
    int parts = index.width() + (index.isPrimary() ? 0 : primary.width());
    Set<Integer> settled = new HashSet<>();
    for (Restriction next : usable) {
      if (next.kind().fixesValue()) {
        settled.add(next.column().column());
      }
    }
    int part = -1;
    for (SortKey key : demand.keys()) {
      if (!(demand.values().get(key.column()) instanceof ColumnRead column)
          || column.slot() != item.slot()) {
        return false;
      } else if (settled.contains(column.column())) {
        continue;
      }
      int walked;
      do {
        if (++part == parts) {
          return false;
        }
        walked = part < index.width() ? index.column(part) : primary.column(part - index.width());
      } while (!settled.add(walked));
      boolean descending = (part < index.width() && index.isDescending(part)) != backwards;
      if (walked != column.column()
          || descending != key.descending()
          || (key.nullsFirst() == descending && item.isNullable(walked))) {
        return false;
      }
    }
    return true;
  }

  private Operator build(Scope scope, boolean backwards) {
    List<Operator> loops = new ArrayList<>();
    List<Expr> key = new ArrayList<>();
    long nullParts = 0;
    for (Restriction part : prefix) {
      if (part.kind().listsValues()) {
        DataType type = part.column().type();
        int place = scope.allocateValues(1);
        Expr elements = part.kind() == Kind.IN_ARRAY ? part.value() : new KeyList(part.values());
        Expr element = new Temporary(elements.type().elementType(), place);
        boolean reversed = index.isDescending(key.size()) != backwards;
        loops.add(
            new EachKey(
                elements,
                part.asKey(element),
                place,
                reversed ? Ordering.of(type).reversed() : Ordering.of(type)));
        key.add(new Temporary(type, place));
      } else {
        nullParts |= part.kind() == Kind.NOT_DISTINCT ? 1L << key.size() : 0;
        key.add(part.asKey(part.value()));
      }
    }
    TableRead read = item.declare(scope, index, primaryKeyPrefixes());
    Expr condition = Conjunct.all(residual);
    if (isProbe()) {
      loops.add(new Probe(read, key, scope.allocateValues(key.size()), condition));
    } else {
      KeyRange range =
          new KeyRange(
              ImmutableList.copyOf(key),
              nullParts,
              low == null ? null : low.asEnd(),
              high == null ? null : high.asEnd(),
              notNull != null);
      loops.add(new Scan(read, range, backwards, condition));
    }
    return NestedLoop.of(loops);
  }

  /** The leading parts of the primary key that this seek fixes, in each of their combinations. */
  private List<List<Expr>> primaryKeyPrefixes() {
    List<List<Expr>> parts = new ArrayList<>();
    double count = 1;
    for (int column : item.table().primary().columns()) {
      Restriction part = Iterables.find(prefix, next -> next.column().column() == column, null);
      if (part == null || count * combinations(part) > MOST_DECLARED_PREFIXES) {
        break;
      }
      count *= combinations(part);
      parts.add(Lists.transform(part.values(), part::asKey));
    }
    return Lists.cartesianProduct(parts);
  }
}
