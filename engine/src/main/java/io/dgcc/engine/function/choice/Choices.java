package io.dgcc.engine.function.choice;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Undecided;
import io.dgcc.engine.vector.ConstantVector;
import io.dgcc.engine.vector.MixedVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts together the values that a choice gives for different rows of a batch. The rest are NULL.
 */
final class Choices {
  final Undecided left;
  private final List<Vector> parts = new ArrayList<>();
  private final List<int[]> rowsOfParts = new ArrayList<>();
  private final int size;

  Choices(RowBatch batch) {
    left = new Undecided(batch);
    size = batch.size();
  }

  /** Decides some of the rows that are left, by evaluating a result for just them. */
  void choose(int[] rows, Expr result, Frame frame) {
    if (rows.length > 0) {
      choose(rows, result.evalAll(left.batch().keep(rows), frame));
    }
  }

  void choose(int[] rows, Vector chosen) {
    if (rows.length > 0 && !(chosen instanceof ConstantVector && chosen.isNull(0))) {
      parts.add(chosen);
      rowsOfParts.add(Picks.compose(left.rows(), rows));
    }
    left.drop(rows);
  }

  Vector finish(@Nullable Expr otherwise, Frame frame) {
    if (otherwise != null) {
      choose(Picks.range(0, left.rows().length), otherwise, frame);
    }
    return MixedVector.of(parts, rowsOfParts, size);
  }
}
