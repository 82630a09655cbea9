package io.dgcc.planner.chop;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.key.Access;
import io.dgcc.engine.program.BindStep;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A step, with what is known about it when a call is bound.
 *
 * @param keys gives the step's keys, as part of a piece that covers it whole
 * @param split if the step can be cut into pieces: builds it from the cuts of its {@code parts}
 * @param uses every key inside the step
 * @param hasWork whether anything is left to do once the call is bound
 */
record Node(
    Step step,
    BindStep keys,
    @Nullable Function<List<BindStep>, BindStep> split,
    List<List<Node>> parts,
    List<KeyUse> uses,
    boolean hasWork,
    BitSet knownAfter) {

  /** A key as its statement declared it, and as far as it can be bound. */
  record KeyUse(Access declared, Access bound, BitSet known) {
    /** What is equal for two keys that seem to name the same rows. */
    List<Object> outline() {
      List<Object> key = new ArrayList<>(List.of(bound.resource()));
      for (Access.Part part : bound.prefix()) {
        key.add(requireNonNull(Needs.of(part.value())));
        key.add(PieceTable.constantsOf(part.value()));
      }
      return key;
    }
  }
}
