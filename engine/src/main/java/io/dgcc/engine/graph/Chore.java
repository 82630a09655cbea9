package io.dgcc.engine.graph;

import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.Table;

/** A vertex that is no part of a call. */
sealed interface Chore {
  Chore JOIN = new Join();
  Chore RECALL = new Recall();

  /** It does nothing, and stands for all that it follows, so that edges stay few. */
  record Join() implements Chore {}

  /** Writes a sum of additions, the last of which is this call's. */
  record Fold(int sum, Table table, int lastCall) implements Chore {}

  /** Draws a value for each of these pieces whose call has passed its checks. */
  record Draw(Sequence counter, IntList pieces) implements Chore {}

  /** Follows every writer, and gathers the {@link History} for the late readers. */
  record Recall() implements Chore {}
}
