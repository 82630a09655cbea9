package io.dgcc.planner.query.join;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.planner.query.calcite.Algebra;
import io.dgcc.planner.query.calcite.FilterRules;
import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.FrameSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexNode;

/**
 * Writes a group as Calcite's algebra, has {@link FilterRules} rewrite it, and reads it back. The
 * sources keep their places, so the tree is read beside the group that it came from.
 */
final class Rewriter {
  private final Algebra algebra = new Algebra();
  private final Rexes conditions;

  /** A tree, and the fields of its rows. */
  private record Tree(RelNode rel, List<Rexes.Field> fields) {}

  /** What a tree joins, under what conditions. */
  private record Part(List<Item> items, List<Conjunct> conjuncts, List<Rexes.Field> fields) {}

  private Rewriter(JoinGroup group) {
    this.conditions = new Rexes(group);
  }

  static JoinGroup rewrite(JoinGroup group) {

    Rewriter rewriter = new Rewriter(group);
    // A volatile condition stays where it is, and is tested last.
    Map<Boolean, List<Conjunct>> isVolatile =
        group.conjuncts.stream().collect(Collectors.partitioningBy(next -> next.isVolatile));
    Tree joins = rewriter.write(group);
    List<RexNode> where =
        rewriter.conditions.write(requireNonNull(isVolatile.get(false)), joins.fields);
    Part part =
        rewriter.read(
            FilterRules.apply(Algebra.filter(joins.rel, where)), group, group.items.size());
    part.conjuncts.addAll(requireNonNull(isVolatile.get(true)));
    return rewriter.tidy(new JoinGroup(part.items, part.conjuncts, group.fills()), List.of());
  }

  /** Whether the tree starts from a source of one row, for want of a left side. */
  private static boolean startsEmpty(JoinGroup group) {
    return group.items.isEmpty() || group.items.get(0) instanceof Item.Nested;
  }

  private Tree write(JoinGroup group) {
    Tree tree = startsEmpty(group) ? source(FrameSet.NONE) : null;
    for (Item item : group.items) {
      Tree right = item instanceof Item.Nested nested ? write(nested.group) : source(item.fills());
      tree = tree == null ? right : join(tree, item, right);
    }
    return requireNonNull(tree);
  }

  private Tree source(FrameSet fills) {
    List<Rexes.Field> fields = conditions.fieldsIn(fills);
    return new Tree(algebra.source(Lists.transform(fields, Rexes.Field::type)), fields);
  }

  /**
   * An anti-join is written as an outer join whose nulls nothing tests. Of its own kind, Calcite
   * would infer conditions on the left side that hold only of the rows that match.
   */
  private Tree join(Tree left, Item item, Tree right) {
    List<Rexes.Field> both = ImmutableList.copyOf(Iterables.concat(left.fields, right.fields));
    if (!(item instanceof Item.Nested nested)) {
      return new Tree(Algebra.join(left.rel, JoinRelType.INNER, right.rel, List.of()), both);
    }
    boolean semi = nested.kind == Item.Kind.SEMI;
    List<RexNode> on = conditions.write(nested.group.conjuncts, both);
    return new Tree(
        Algebra.join(left.rel, semi ? JoinRelType.SEMI : JoinRelType.LEFT, right.rel, on),
        semi ? left.fields : both);
  }

  /** Reads the tree of the first {@code count} items of a group. */
  private Part read(RelNode rel, JoinGroup group, int count) {
    if (rel instanceof LogicalFilter filter) {
      Part input = read(filter.getInput(), group, count);
      input.conjuncts.addAll(conditions.read(filter.getCondition(), input.fields));
      return input;
    }
    if (!(rel instanceof Join join)) {
      List<Item> item = new ArrayList<>(group.items.subList(0, count));
      FrameSet fills = count == 0 ? FrameSet.NONE : item.get(0).fills();
      return new Part(item, new ArrayList<>(), new ArrayList<>(conditions.fieldsIn(fills)));
    }
    Part left = read(join.getLeft(), group, count - 1);
    Item item = group.items.get(count - 1);
    JoinGroup inner =
        item instanceof Item.Nested nested
            ? nested.group
            : new JoinGroup(List.of(item), List.of(), item.fills());
    Part right = read(join.getRight(), inner, inner.items.size());
    right.conjuncts.addAll(
        conditions.read(
            join.getCondition(),
            ImmutableList.copyOf(Iterables.concat(left.fields, right.fields))));
    if (join.getJoinType().projectsRight()) {
      left.fields.addAll(right.fields);
    }
    if (join.getJoinType() != JoinRelType.INNER && item instanceof Item.Nested nested) {
      left.items.add(
          new Item.Nested(nested.kind, new JoinGroup(right.items, right.conjuncts, item.fills())));
    } else {
      left.items.addAll(right.items);
      left.conjuncts.addAll(right.conjuncts);
    }
    return left;
  }

  /** Puts conditions back in their order, given those that hold wherever the group matters. */
  private JoinGroup tidy(JoinGroup group, List<Conjunct> around) {
    List<Conjunct> holding = ImmutableList.copyOf(Iterables.concat(around, group.conjuncts));
    List<Item> items = new ArrayList<>();
    for (Item item : group.items) {
      items.add(
          item instanceof Item.Nested nested
              ? new Item.Nested(nested.kind, tidy(nested.group, holding))
              : item);
    }
    return new JoinGroup(items, conditions.needed(group.conjuncts, holding), group.fills());
  }
}
