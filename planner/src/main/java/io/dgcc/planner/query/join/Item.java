package io.dgcc.planner.query.join;

import java.util.List;

/** One of the things that a {@link JoinGroup} joins. */
sealed interface Item permits TableItem, Item.Derived, Item.Outer {
  /** Where its rows are while the frame stands on them. */
  FrameSet fills();

  /**
   * The rows of a query or a table function.
   *
   * @param estimate about how many there are; one only if there cannot be more
   */
  record Derived(Restrictable rows, FrameSet fills, double estimate) implements Item {
    boolean seeks(List<Conjunct> conjuncts, FrameSet unknown) {
      return rows.seeks(Restrictable.Condition.among(conjuncts, unknown));
    }
  }

  /**
   * The side of an outer join that may be missing, with the ON clause among its conditions.
   *
   * @param needs what those conditions read outside it
   * @param keepsMatches false to keep only the rows for which it is missing
   */
  record Outer(JoinGroup group, FrameSet needs, boolean keepsMatches) implements Item {
    @Override
    public FrameSet fills() {
      return group.fills();
    }
  }
}
