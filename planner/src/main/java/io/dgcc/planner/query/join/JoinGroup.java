package io.dgcc.planner.query.join;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.CacheScope;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.access.Hold;
import io.dgcc.engine.query.access.SlotRead;
import io.dgcc.engine.query.answer.Subquery;
import io.dgcc.engine.query.join.HashLookup;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.scope.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Sources that may be joined in any order, and the conditions on their rows. It is immutable. */
public final class JoinGroup {
  /** No source at all, which has one row. */
  public static final JoinGroup ONE_ROW =
      new JoinGroup(ImmutableList.of(), ImmutableList.of(), FrameSet.NONE);

  /** The estimate for a list that the user wrote or passed. */
  public static final double FEW_ROWS = 10;

  /** The estimate for a query. */
  public static final double MANY_ROWS = 1_000;

  private static final int MOST_MERGED_NODES = 32;

  final ImmutableList<Item> items;
  final ImmutableList<Conjunct> conjuncts;
  private final FrameSet fills;
  private final Holding holds;
  private final @Nullable Reruns reruns;

  JoinGroup(List<Item> items, List<Conjunct> conjuncts, FrameSet fills) {
    this(ImmutableList.copyOf(items), ImmutableList.copyOf(conjuncts), fills, Holding.NONE, null);
  }

  private JoinGroup(
      ImmutableList<Item> items,
      ImmutableList<Conjunct> conjuncts,
      FrameSet fills,
      Holding holds,
      @Nullable Reruns reruns) {
    this.reruns = reruns;
    this.holds = holds;
    this.items = items;
    this.conjuncts = conjuncts;
    this.fills = fills;
  }

  private static JoinGroup only(Item item) {
    return new JoinGroup(ImmutableList.of(item), ImmutableList.of(), item.fills());
  }

  public static JoinGroup of(TableItem table) {
    return only(table);
  }

  /** Rows that are already planned, and that put these temporaries in the frame. */
  public static JoinGroup of(JoinPlan rows, List<Expr> temporaries, double estimate) {
    return deferred(conditions -> rows, temporaries, estimate);
  }

  /** Rows that are planned later, and that put these temporaries in the frame. */
  public static JoinGroup deferred(Restrictable rows, List<Expr> temporaries, double estimate) {
    return only(new Derived(rows, FrameSet.readBy(temporaries), estimate, true));
  }

  /** These rows under conditions on copies of their values, which lie from {@code place} on. */
  public JoinGroup restrictedBy(
      List<Restrictable.Condition> conditions, List<Expr> copied, int place) {
    JoinGroup restricted = this;
    for (Restrictable.Condition condition : conditions) {
      Expr test = condition.before(copied, place);
      restricted = test == null ? restricted : restricted.where(test);
    }
    return restricted;
  }

  public FrameSet fills() {
    return fills;
  }

  /** All that its conditions read. */
  FrameSet reads() {
    FrameSet reads = FrameSet.NONE;
    for (Conjunct conjunct : conjuncts) {
      reads = reads.plus(conjunct.reads);
    }
    for (Item item : items) {
      reads = reads.plus(item.needs());
    }
    return reads;
  }

  public JoinGroup cross(JoinGroup other) {
    return new JoinGroup(
        concat(items, other.items), concat(conjuncts, other.conjuncts), fills.plus(other.fills));
  }

  /** The rows that meet this condition too. */
  public JoinGroup where(Expr condition) {
    List<Conjunct> added = Conjunct.split(condition);
    ImmutableList.Builder<Item> joined = ImmutableList.builder();
    ImmutableList.Builder<Conjunct> all = ImmutableList.<Conjunct>builder().addAll(conjuncts);
    for (Item item : items) {
      if (item instanceof Item.Nested outer && V1Joins.becomesInner(outer, added)) {
        joined.addAll(outer.group.items);
        all.addAll(outer.group.conjuncts);
      } else {
        joined.add(item);
      }
    }
    return new JoinGroup(joined.build(), all.addAll(added).build(), fills);
  }

  public JoinGroup leftJoin(JoinGroup right, Expr on, Scope scope) {
    Item.Kind kind = V1Joins.appliesTo(scope) ? Item.Kind.V1_OUTER : Item.Kind.OUTER;
    return cross(only(new Item.Nested(kind, right.where(on))));
  }

  /** What keeps the rows that it is crossed with if these have a match for them, or else if not. */
  public JoinGroup asTest(boolean negated) {
    return only(new Item.Nested(negated ? Item.Kind.ANTI : Item.Kind.SEMI, this));
  }

  /** The left join, followed by the right side's rows that match nothing. */
  public JoinGroup fullJoin(JoinGroup right, Expr on, Scope scope) {
    List<Integer> caches = new ArrayList<>();
    JoinGroup first = readableTwice(scope, caches);
    JoinGroup second = right.readableTwice(scope, caches);
    JoinPlan rows =
        JoinPlan.union(
                List.of(
                    first.leftJoin(second, on, scope).plan(scope, Demand.NONE),
                    second.cross(first.where(on).asTest(true)).plan(scope, Demand.NONE)))
            .then(both -> CacheScope.around(both, caches))
            .built(scope);
    return only(new Derived(conditions -> rows, fills.plus(right.fills), MANY_ROWS, true));
  }

  /** These rows, kept in a cache unless they are one table's. */
  private JoinGroup readableTwice(Scope scope, List<Integer> caches) {
    if (items.size() == 1 && items.get(0) instanceof TableItem) {
      return this;
    }
    int place = scope.allocateValues(1);
    caches.add(place);
    JoinPlan kept =
        plan(scope, Demand.NONE).then(rows -> HashLookup.replay(rows, fills.footprint(), place));
    return madeBy(kept.built(scope), List.of());
  }

  /** These rows, of which no query may be run twice, since it would give others. */
  public JoinGroup readOnce() {
    List<Item> marked = new ArrayList<>();
    for (Item item : items) {
      if (item instanceof Derived derived) {
        marked.add(derived.readOnce());
      } else if (item instanceof Item.Nested nested) {
        marked.add(new Item.Nested(nested.kind, nested.group.readOnce()));
      } else {
        marked.add(item);
      }
    }
    return new JoinGroup(ImmutableList.copyOf(marked), conjuncts, fills, holds, reruns);
  }

  /**
   * These rows, which are one query's, for each row of the sources that some values are copied
   * from.
   */
  public JoinGroup lateral(Map<Temporary, Expr> copies) {
    return only(((Derived) items.get(0)).lateral(copies));
  }

  /** Whether no row in which this value is null meets the conditions. */
  boolean rejectsNull(Expr value) {
    return conjuncts.stream().anyMatch(conjunct -> conjunct.strictIn().contains(value));
  }

  /** Whether it reads tables and nothing else, so that its conditions are all that it evaluates. */
  public boolean hasOnlyTables() {
    return items.stream()
        .allMatch(
            item ->
                item instanceof TableItem
                    || (item instanceof Item.Nested nested && nested.group.hasOnlyTables()));
  }

  public JoinPlan plan(Scope scope, Demand demand) {
    BiFunction<JoinGroup, Demand, JoinPlan> planner =
        (rows, order) -> new JoinPlanner(scope, fills, reruns).plan(rows, order);
    JoinPlan plan =
        V1Joins.appliesTo(scope)
            ? new V1Joins(scope, fills, reruns).plan(this, demand)
            : NullsApart.orElse(planner.apply(this, demand), this, demand, planner);
    return holds.tables.isEmpty() ? plan : plan.then(this::hold);
  }

  /** These rows, claimed as FOR UPDATE claims them. Nothing more may be joined or filtered. */
  public JoinGroup held(List<TableItem> tables, boolean skipsLocked) {
    return new JoinGroup(items, conjuncts, fills, new Holding(tables, skipsLocked), reruns);
  }

  /** These rows as a correlated subquery's, which is run for each row of another query. */
  public JoinGroup rerun(@Nullable Reruns by) {
    return new JoinGroup(items, conjuncts, fills, holds, by);
  }

  private record Holding(List<TableItem> tables, boolean skipsLocked) {
    static final Holding NONE = new Holding(List.of(), false);
  }

  private Operator hold(Operator rows) {
    Operator held = rows;
    for (TableItem table : holds.tables) {
      held = new Hold(held, table.table(), new SlotRead(table.slot()), holds.skipsLocked);
    }
    return held;
  }

  /** The tables that the FROM clause names itself. */
  public List<TableItem> tables() {
    List<TableItem> tables = new ArrayList<>();
    for (Item item : items) {
      if (item instanceof TableItem table) {
        tables.add(table);
      } else if (item instanceof Item.Nested outer
          && outer.kind != Item.Kind.SEMI
          && outer.kind != Item.Kind.ANTI) {
        tables.addAll(outer.group.tables());
      }
    }
    return tables;
  }

  /** Those of them that are on no outer join's optional side. */
  public List<TableItem> innerTables() {
    return ImmutableList.copyOf(Iterables.filter(items, TableItem.class));
  }

  /** The rows of an operator that stands on some of these, and fills these temporaries too. */
  public JoinGroup madeBy(JoinPlan rows, List<Expr> temporaries) {
    return only(
        new Derived(
            conditions -> rows, fills.plus(FrameSet.readBy(temporaries)), estimate(), true));
  }

  /** About how many rows there are, whatever the data; one only if there cannot be more. */
  public double estimate() {
    if (items.isEmpty()) {
      return 1;
    }
    return items.size() == 1 && items.get(0) instanceof Derived derived ? derived.guess : MANY_ROWS;
  }

  /**
   * Whether a query around this group may join its sources directly and compute these values
   * itself. Under an outer join, only a bare column turns to null with its row.
   */
  public boolean canMerge(List<Expr> values, boolean underOuterJoin) {
    for (Expr value : values) {
      boolean bare = Exprs.isField(value) && FrameSet.readBy(value).meets(fills);
      if (!bare
          && (underOuterJoin
              || items.size() > 1
              || Exprs.exceeds(value, MOST_MERGED_NODES)
              || Exprs.isVolatile(value)
              || Exprs.anyNode(value, Subquery.class::isInstance))) {
        return false;
      }
    }
    return conjuncts.stream().noneMatch(conjunct -> conjunct.isVolatile);
  }

  private static <T> ImmutableList<T> concat(List<T> first, List<T> second) {
    return ImmutableList.<T>builder().addAll(first).addAll(second).build();
  }
}
