package io.dgcc.planner.query.join;

import io.dgcc.planner.query.condition.Conjunct;
import io.dgcc.planner.query.condition.FrameSet;

/** One of the things that a {@link JoinGroup} joins. */
sealed interface Item permits TableItem, Derived, Item.Nested, Item.Test {
  /** Where its rows are while the frame stands on them. */
  FrameSet fills();

  /** What must be at hand before it is read. */
  default FrameSet needs() {
    return FrameSet.NONE;
  }

  /** How the rows of a {@link Nested} group are joined. */
  enum Kind {
    /** Its rows, or else a row of nulls. */
    OUTER,
    /** The same, in a catalogue of {@link V1Joins}. */
    V1_OUTER,
    /** One row if it has any. */
    SEMI,
    /** A row of nulls if it has none. */
    ANTI
  }

  /** A group with the conditions that join it among its own. */
  final class Nested implements Item {
    final Kind kind;
    final JoinGroup group;
    private final FrameSet needs;

    Nested(Kind kind, JoinGroup group) {
      this.kind = kind;
      this.group = group;
      this.needs = group.reads().minus(group.fills());
    }

    @Override
    public FrameSet fills() {
      return group.fills();
    }

    @Override
    public FrameSet needs() {
      return needs;
    }
  }

  /** A condition that costs so much that its place among the joins is chosen, as a source's is. */
  record Test(Conjunct conjunct) implements Item {
    @Override
    public FrameSet fills() {
      return FrameSet.NONE;
    }

    @Override
    public FrameSet needs() {
      return conjunct.reads;
    }
  }
}
