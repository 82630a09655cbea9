package io.dgcc.planner.query.calcite;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.rel.rules.LoptOptimizeJoinRule;
import org.apache.calcite.rel.rules.MultiJoin;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.ImmutableIntList;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's rule for the order of joins. It grows a tree from each source in turn, and puts every
 * further source where the metadata says that it costs least.
 */
public final class JoinRule {
  private static final RelOptRule RULE = LoptOptimizeJoinRule.Config.DEFAULT.toRule();

  /** What the best operators for a tree cost, and how many rows they give. */
  public interface Costs {
    /** Infinite if the tree cannot be run by itself. */
    double cost(Shape tree);

    double rows(Shape tree);
  }

  /**
   * A condition between two sources.
   *
   * @param type what it compares them as
   * @param isOuter whether {@code second} must come after {@code first}, as in an outer join
   */
  public record Link(int first, int second, DataType type, boolean isEquality, boolean isOuter) {}

  private final IdentityHashMap<RelNode, Shape> shapes = new IdentityHashMap<>();
  private final Map<Integer, List<DataType>> columns = new LinkedHashMap<>();
  private final Map<Integer, Integer> nextField = new HashMap<>();
  private final Costs costs;

  private JoinRule(Costs costs) {
    this.costs = costs;
  }

  /** The trees that the rule finds for these sources. */
  public static List<Shape> trees(List<Integer> sources, List<Link> links, Costs costs) {
    JoinRule rule = new JoinRule(costs);
    return Algebra.fire(RULE, rule.multiJoin(sources, links)).stream().map(rule::shapeOf).toList();
  }

  /** Each source has a field for each of its links, and one more, since it must have some. */
  private MultiJoin multiJoin(List<Integer> sources, List<Link> links) {
    Algebra algebra = new Algebra(new CostMetadata());
    sources.forEach(source -> columns.put(source, Lists.newArrayList(DataType.BOOLEAN)));
    for (Link link : links) {
      requireNonNull(columns.get(link.first)).add(link.type);
      requireNonNull(columns.get(link.second)).add(link.type);
    }
    List<RelNode> inputs = new ArrayList<>();
    List<RelDataTypeField> fields = new ArrayList<>();
    ImmutableMap.Builder<Integer, ImmutableIntList> uses = ImmutableMap.builder();
    columns.forEach(
        (source, types) -> {
          RelNode input = algebra.source(types);
          shapes.put(input, new Shape.Leaf(source));
          nextField.put(source, fields.size());
          uses.put(inputs.size(), ImmutableIntList.of(new int[types.size()]));
          inputs.add(input);
          fields.addAll(input.getRowType().getFieldList());
        });
    List<RexNode> inner = new ArrayList<>();
    ListMultimap<Integer, RexNode> outer = ArrayListMultimap.create();
    for (Link link : links) {
      (link.isOuter ? outer.get(link.second) : inner).add(condition(link));
    }
    List<@Nullable RexNode> on = new ArrayList<>();
    List<JoinRelType> types = new ArrayList<>();
    for (int source : sources) {
      on.add(outer.containsKey(source) ? Algebra.all(outer.get(source)) : null);
      types.add(outer.containsKey(source) ? JoinRelType.LEFT : JoinRelType.INNER);
    }
    return new MultiJoin(
        algebra.cluster,
        inputs,
        Algebra.all(inner),
        algebra.cluster.getTypeFactory().builder().addAll(fields).build(),
        false,
        on,
        types,
        Collections.<@Nullable ImmutableBitSet>nCopies(inputs.size(), null),
        uses.build(),
        null);
  }

  private RexNode condition(Link link) {
    return Algebra.call(
        link.isEquality ? SqlStdOperatorTable.EQUALS : SqlStdOperatorTable.LESS_THAN,
        List.of(
            Algebra.field(nextField.merge(link.first, 1, Integer::sum), link.type),
            Algebra.field(nextField.merge(link.second, 1, Integer::sum), link.type)));
  }

  private Shape shapeOf(RelNode rel) {
    Shape shape = shapes.get(rel);
    if (shape == null) {
      shape = shapeOf(rel.getInput(0));
      shape = rel instanceof Join join ? Shape.Pair.of(shape, shapeOf(join.getRight())) : shape;
      shapes.put(rel, shape);
    }
    return shape;
  }

  private final class CostMetadata extends Metadata {
    @Override
    public Double getRowCount(RelNode rel) {
      return costs.rows(shapeOf(rel));
    }

    @Override
    public Double getDistinctRowCount(RelNode rel, ImmutableBitSet keys, @Nullable RexNode where) {
      return getRowCount(rel);
    }

    @Override
    public RelOptCost getCumulativeCost(RelNode rel) {
      return new RelOptCostImpl(Math.min(costs.cost(shapeOf(rel)), Double.MAX_VALUE));
    }

    /** With no origins, the rule drops no join as redundant. */
    @Override
    public @Nullable RelOptTable getTableOrigin(RelNode rel) {
      return null;
    }

    @Override
    public @Nullable RelColumnOrigin getColumnOrigin(RelNode rel, int column) {
      return null;
    }
  }
}
