package io.dgcc.planner.query.join;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.compare.Between;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.access.EachKey;
import io.dgcc.engine.query.access.EachValue;
import io.dgcc.engine.query.access.KeyList;
import io.dgcc.engine.query.access.KeyRange;
import io.dgcc.engine.query.access.Probe;
import io.dgcc.engine.query.access.RowBounds;
import io.dgcc.engine.query.access.Scan;
import io.dgcc.engine.query.access.TableRead;
import io.dgcc.engine.query.join.NestedLoop;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.condition.Restriction;
import io.dgcc.planner.query.condition.Restriction.Kind;
import io.dgcc.planner.query.condition.Selectivity;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The use of one index for one table: the parts that are fixed or listed, then a range. */
final class AccessPath {
  private static final double MOST_COMBINATIONS = 10_000;
  private static final int MOST_DECLARED_PREFIXES = 64;

  final Index index;
  final List<Restriction> prefix = new ArrayList<>();
  final List<Conjunct> residual = new ArrayList<>();
  final @Nullable Restriction low;
  final @Nullable Restriction high;
  private final TableItem item;
  private final List<Restriction> usable;
  private final List<Conjunct> conjuncts;

  private final @Nullable Restriction notNull;

  AccessPath(TableItem item, Index index, List<Restriction> usable, List<Conjunct> conjuncts) {
    this.item = item;
    this.index = index;
    this.usable = usable;
    this.conjuncts = conjuncts;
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

  /** What the conditions say about a table's columns, by values that do not come from its row. */
  static List<Restriction> usable(TableItem item, List<Restriction> restrictions) {
    List<Restriction> usable = new ArrayList<>();
    for (Restriction next : restrictions) {
      if (next.column().slot() == item.slot() && !next.reads().meets(item.fills())) {
        usable.add(next);
      }
    }
    return usable;
  }

  /** The best restriction that fixes or lists a part. Two lists could multiply, so one is taken. */
  private @Nullable Restriction keyFor(int part) {
    Restriction best = null;
    for (Restriction next : usable) {
      if (part < index.width()
          && next.column().column() == index.column(part)
          && (next.kind().fixesValue()
              || next.kind() == Kind.EACH_VALUE
              || (next.kind().listsValues() && affordsList(next)))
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
    return before == 1 || before * combinations(list) <= MOST_COMBINATIONS;
  }

  static double combinations(Restriction part) {
    return part.kind() == Kind.IN_ARRAY ? MOST_COMBINATIONS : Math.max(1, part.values().size());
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

  boolean isProbe() {
    return index.isUnique()
        && prefix.size() == index.width()
        && prefix.stream()
            .noneMatch(part -> part.kind() == Kind.NOT_DISTINCT || part.kind() == Kind.EACH_VALUE);
  }

  boolean isSingle() {
    return isProbe() && prefix.stream().allMatch(part -> part.kind().fixesValue());
  }

  /** The restrictions that the index serves. */
  List<Restriction> served() {
    List<Restriction> served = new ArrayList<>(prefix);
    served.removeIf(part -> part.kind() == Kind.EACH_VALUE);
    Stream.of(low, high, notNull).filter(Objects::nonNull).forEach(served::add);
    return served;
  }

  /** The walk, in the direction that gives the demanded order if either does. */
  JoinPlan plan(Demand demand, RowBounds bounds, double cost, double rows) {
    boolean forwards = gives(demand, false);
    boolean backwards = !forwards && gives(demand, true);
    return new JoinPlan(
        cost,
        0,
        rows,
        isSingle(),
        forwards || backwards,
        scope -> build(scope, bounds, backwards, rows));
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

  private Operator build(Scope scope, RowBounds bounds, boolean backwards, double rows) {
    for (Restriction part : prefix) {
      // A part that is skipped through is read, though no condition names it.
      if (part.kind() == Kind.EACH_VALUE) {
        item.noteRead(part.column().column());
      }
    }
    TableRead read = item.declare(scope, index, primaryKeyPrefixes());
    Selectivity selectivity = new Selectivity(scope.estimates());
    List<Operator> loops = new ArrayList<>();
    List<Expr> key = new ArrayList<>();
    double keys = 1;
    long nullParts = 0;
    for (Restriction part : prefix) {
      double listed = selectivity.listed(part);
      keys *= listed;
      if (part.kind() == Kind.EACH_VALUE) {
        int place = scope.allocateValues(1);
        Expr wanted = Conjunct.all(conjuncts.stream().filter(next -> !next.isVolatile).toList());
        Operator values =
            new EachValue(read, ImmutableList.copyOf(key), nullParts, backwards, place, wanted);
        loops.add(scope.shown(values, listed));
        nullParts |= 1L << key.size();
        key.add(new Temporary(part.column().type(), place));
      } else if (part.kind().listsValues()) {
        DataType type = part.column().type();
        int place = scope.allocateValues(1);
        Expr elements = part.kind() == Kind.IN_ARRAY ? part.value() : new KeyList(part.values());
        Expr element = new Temporary(elements.type().elementType(), place);
        boolean reversed = index.isDescending(key.size()) != backwards;
        Comparator<Object> order = reversed ? Ordering.of(type).reversed() : Ordering.of(type);

        loops.add(scope.shown(new EachKey(elements, part.asKey(element), place, order), listed));
        key.add(new Temporary(type, place));
      } else {
        nullParts |= part.kind() == Kind.NOT_DISTINCT ? 1L << key.size() : 0;
        key.add(part.asKey(part.value()));
      }
    }
    Expr condition = Conjunct.all(residual);
    if (isProbe()) {
      loops.add(
          scope.shown(
              new Probe(read, key, scope.allocateValues(key.size()), condition), rows / keys));
    } else {
      KeyRange range =
          new KeyRange(
              ImmutableList.copyOf(key),
              nullParts,
              low == null ? null : low.asEnd(),
              high == null ? null : high.asEnd(),
              notNull != null,
              bounds);
      loops.add(scope.shown(new Scan(read, range, backwards, condition), rows / keys));
    }
    return NestedLoop.of(loops);
  }

  /** The leading parts of the primary key that this seek fixes, in each of their combinations. */
  private List<List<Expr>> primaryKeyPrefixes() {
    // The search for a part's values meets rows whatever their later parts are.
    List<Restriction> fixed =
        prefix.stream().takeWhile(part -> part.kind() != Kind.EACH_VALUE).toList();
    List<List<Expr>> parts = new ArrayList<>();
    double count = 1;
    for (int column : item.table().primary().columns()) {
      Restriction part = Iterables.find(fixed, next -> next.column().column() == column, null);
      if (part == null || count * combinations(part) > MOST_DECLARED_PREFIXES) {
        break;
      }
      count *= combinations(part);
      parts.add(Lists.transform(part.values(), part::asKey));
    }
    return Lists.cartesianProduct(parts);
  }
}
