package io.dgcc.planner.query.join;

import com.google.common.primitives.Ints;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.answer.Subquery;
import io.dgcc.planner.query.calcite.JoinRule;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.query.condition.Restriction;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The sources of one group by number, with the conditions that join them. */
final class JoinGraph {
  final List<Item> items;

  /** The harmless conditions that read no source, and are tested before any is read. */
  final List<Conjunct> early = new ArrayList<>();

  /** The other conditions, with the sources that must have a row before each is tested. */
  private final Map<Conjunct, BitSet> reads = new LinkedHashMap<>();

  private final List<BitSet> needs = new ArrayList<>();

  JoinGraph(List<Item> sources, List<Conjunct> conjuncts) {
    items = new ArrayList<>(sources);
    List<Conjunct> plain = new ArrayList<>();
    for (Conjunct conjunct : conjuncts) {
      boolean alone = sourcesOf(conjunct.reads).isEmpty();
      if (sources.isEmpty() || (alone && Exprs.isHarmless(conjunct.condition))) {
        early.add(conjunct);
      } else if (sources.size() > 1 && !alone && isCostly(conjunct)) {
        items.add(new Item.Test(conjunct));
      } else {
        plain.add(conjunct);
      }
    }
    for (Conjunct conjunct : plain) {
      BitSet read = sourcesOf(conjunct.reads);
      read.set(0, conjunct.isVolatile ? items.size() : 0);
      reads.put(conjunct, read);
    }
    for (Item item : items) {
      needs.add(addLinks(item) ? new BitSet() : sourcesOf(item.needs()));
    }
  }

  /** Whether it runs a correlated subquery, other than for a key that an index can seek. */
  private static boolean isCostly(Conjunct conjunct) {
    for (Restriction next : conjunct.restrictions) {
      ColumnRead column = next.column();
      if (next.kind().fixesValue()
          && !next.reads().meets(FrameSet.ofSlot(column.slot()))
          && column.table().indexes().stream()
              .anyMatch(index -> Ints.contains(index.columns(), column.column()))) {
        return false;
      }
    }
    return !conjunct.isVolatile
        && Exprs.anyNode(
            conjunct.condition, node -> node instanceof Subquery query && query.isCorrelated());
  }

  /**
   * A semi-join by equalities alone may come before the sources that it tests, as its distinct
   * keys. The equalities are then conditions like any other.
   */
  private boolean addLinks(Item item) {
    if (!(item instanceof Item.Nested semi) || semi.kind != Item.Kind.SEMI) {
      return false;
    }
    HashJoin split = new HashJoin(semi.fills(), semi.group.conjuncts, semi.needs());
    List<Conjunct> links = new ArrayList<>(split.keyed);
    links.addAll(split.rest);
    links.removeIf(link -> sourcesOf(link.reads.minus(semi.fills())).isEmpty());
    if (!split.keyed.containsAll(links)
        || links.stream().anyMatch(link -> !link.reads.meets(semi.fills()))) {
      return false;
    }
    links.forEach(link -> reads.put(link, sourcesOf(link.reads)));
    return true;
  }

  private BitSet sourcesOf(FrameSet read) {
    BitSet sources = new BitSet();
    for (int i = 0; i < items.size(); i++) {
      sources.set(i, read.meets(items.get(i).fills()));
    }
    return sources;
  }

  FrameSet fills(BitSet sources) {
    return sources.stream()
        .mapToObj(i -> items.get(i).fills())
        .reduce(FrameSet.NONE, FrameSet::plus);
  }

  boolean mayFollow(int item, BitSet joined) {
    return contains(joined, needs.get(item));
  }

  /** Whether a condition inside a semi-join is tested outside it, if that comes first. */
  boolean isLink(Conjunct conjunct) {
    return reads.containsKey(conjunct);
  }

  /** The conditions that can first be tested when some sources follow others. */
  List<Conjunct> testedAt(BitSet joined, BitSet added) {
    BitSet both = (BitSet) joined.clone();
    both.or(added);
    boolean isJoin = added.cardinality() > 1;
    List<Conjunct> ready = new ArrayList<>();
    reads.forEach(
        (conjunct, read) -> {
          boolean concerned = read.isEmpty() ? joined.isEmpty() : read.intersects(added);
          if (concerned && contains(both, read) && (!isJoin || read.intersects(joined))) {
            ready.add(conjunct);
          }
        });
    return ready;
  }

  /** What joins these sources to one another, for Calcite. */
  List<JoinRule.Link> links(BitSet sources) {
    List<JoinRule.Link> links = new ArrayList<>();
    reads.forEach(
        (conjunct, read) -> {
          if (read.cardinality() == 2 && contains(sources, read)) {
            Comparison equality = conjunct.equality();
            DataType type = equality == null ? DataType.BOOLEAN : equality.comparedAs();
            links.add(
                new JoinRule.Link(
                    read.nextSetBit(0), read.length() - 1, type, equality != null, false));
          }
        });
    for (int item : sources.stream().toArray()) {
      needs.get(item).stream()
          .filter(sources::get)
          .forEach(
              first -> links.add(new JoinRule.Link(first, item, DataType.BOOLEAN, true, true)));
    }
    return links;
  }

  private static boolean contains(BitSet all, BitSet some) {
    int missing = some.nextSetBit(0);
    while (missing >= 0 && all.get(missing)) {
      missing = some.nextSetBit(missing + 1);
    }
    return missing < 0;
  }
}
