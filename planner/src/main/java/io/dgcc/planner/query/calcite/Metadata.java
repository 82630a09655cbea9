package io.dgcc.planner.query.calcite;

import java.util.IdentityHashMap;
import org.apache.calcite.plan.RelOptPredicateList;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.MetadataHandlerProvider;
import org.apache.calcite.rel.metadata.RelMdPredicates;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.jspecify.annotations.Nullable;

/**
 * What Calcite's rules ask about relational expressions. It answers them itself, since Calcite's
 * handlers are compiled with Janino when they are first used.
 */
class Metadata extends RelMetadataQuery {
  private static final RelMdPredicates INFERENCE = new RelMdPredicates();

  private final IdentityHashMap<RelNode, RelOptPredicateList> bounds = new IdentityHashMap<>();

  Metadata() {
    super(
        new MetadataHandlerProvider() {
          @Override
          public <H extends MetadataHandler<?>> @Nullable H handler(Class<H> kind) {
            return null;
          }
        });
  }

  /** Only bounds, since no other condition need hold of a field that is merely equal. */
  @Override
  public RelOptPredicateList getPulledUpPredicates(RelNode rel) {
    RelOptPredicateList known = bounds.get(rel);
    if (known == null) {
      known = findBounds(rel);
      bounds.put(rel, known);
    }
    return known;
  }

  private RelOptPredicateList findBounds(RelNode rel) {
    RelOptPredicateList all = RelOptPredicateList.EMPTY;
    if (rel instanceof LogicalFilter filter) {
      all = INFERENCE.getPredicates(filter, this);
    } else if (rel instanceof Join join && !(hasNone(join.getLeft()) && hasNone(join.getRight()))) {
      all = INFERENCE.getPredicates(join, this);
    }
    return RelOptPredicateList.of(
        rel.getCluster().getRexBuilder(),
        all.pulledUpPredicates.stream().filter(Algebra::isBound).distinct().toList(),
        all.leftInferredPredicates,
        all.rightInferredPredicates);
  }

  private boolean hasNone(RelNode rel) {
    return getPulledUpPredicates(rel).pulledUpPredicates.isEmpty();
  }
}
