package io.dgcc.engine.write;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A column that stores an expression over others of its row. */
public final class ComputedColumn {
  final int column;
  private final Expr value;
  private final int rowPlace;
  private final int[] sources;
  private final boolean varies;

  /**
   * Makes a column whose value reads each of its sources in {@link Frame#values}, counted from
   * {@code rowPlace}.
   */
  public ComputedColumn(int column, Expr value, int rowPlace, int[] sources) {
    this.column = column;
    this.value = value;
    this.rowPlace = rowPlace;
    this.sources = sources;
    this.varies = varies(value);
  }

  /** Whether an expression may give another value for the same row, as the clock does. */
  private static boolean varies(Expr node) {
    return !(node instanceof Constant || node instanceof Variable)
        && (node.dependency() != Expr.Dependency.NONE
            || node.operands().isEmpty()
            || node.operands().stream().anyMatch(ComputedColumn::varies));
  }

  public int[] sources() {
    return sources.clone();
  }

  /** Its value as an expression over those of a row's columns, if enough of these are known. */
  public @Nullable Expr over(Map<Integer, Expr> row) {
    return varies ? null : Substitution.ofRow(value, rowPlace, sources, row);
  }

  /** Whether an update that changes the columns which pass this test must compute it again. */
  public boolean follows(IntPredicate changed) {
    return varies || Arrays.stream(sources).anyMatch(changed);
  }

  @Nullable Object compute(Frame frame, IntFunction<@Nullable Object> row) {
    for (int source : sources) {
      frame.values[rowPlace + source] = row.apply(source);
    }
    return value.eval(frame);
  }
}
