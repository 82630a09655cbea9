package io.dgcc.engine.query.answer;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.batch.Conveyor;
import io.dgcc.engine.query.batch.Reservation;
import io.dgcc.engine.vector.KeyTable;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.RowBuffer;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** IN over a query that runs once, into a hash table. */
public final class InSubquery extends Subquery {
  private final Tuple left;
  private final Tuple right;

  /** Each left value must have the type of the body's value that it is compared with. */
  public InSubquery(Body body, List<Expr> left) {
    super(DataType.BOOLEAN, body, left);
    this.left = new Tuple(left);
    this.right = new Tuple(body.values());
  }

  /** The distinct rows of the query. */
  private final class Members {
    final KeyTable keys = new KeyTable(right.types());
    final RowBuffer rows = new RowBuffer(right.size());
    final List<@Nullable Object[]> withNulls = new ArrayList<>();

    long sizeBytes() {
      return keys.sizeBytes() + rows.sizeBytes() + (32L + 32L * right.size()) * withNulls.size();
    }

    void add(@Nullable Object[] row) {
      if (keys.add(row) == rows.size()) {
        rows.addRow(row);
        if (Tuple.hasNull(row)) {
          withNulls.add(row);
        }
      }
    }

    void add(Vector[] values) {
      int[] firsts = Picks.firsts(keys.add(values, values[0].size()), rows.size(), keys.size());
      rows.add(Vector.pickEach(values, firsts), firsts.length);
      for (int row : firsts) {
        if (Tuple.hasNull(values, row)) {
          withNulls.add(Vector.row(values, row));
        }
      }
    }
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    Members members = members(frame);
    if (members.rows.size() == 0) {
      return false;
    }
    @Nullable Object[] sought = left.eval(frame);
    if (!Tuple.hasNull(sought) && members.keys.find(sought) >= 0) {
      return true;
    }
    return mayHold(members, sought, frame) ? null : Boolean.FALSE;
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    Members members = members(frame);
    long[] truths = new long[batch.size()];
    if (members.rows.size() > 0) {
      Vector[] sought = left.evalAll(batch, frame);
      int[] found = members.keys.find(sought, truths.length);
      for (int row = 0; row < truths.length; row++) {
        boolean complete = !Tuple.hasNull(sought, row);
        if (complete && (found[row] >= 0 || members.withNulls.isEmpty())) {
          truths[row] = ~(long) found[row] >>> 63;
        } else if (mayHold(members, Vector.row(sought, row), frame)) {
          truths[row] = LongVector.NULL;
        }
      }
    }
    return LongVector.ofTruths(truths);
  }

  /** Whether nulls leave it unknown if a row that was not found is a member. */
  private boolean mayHold(Members members, @Nullable Object[] sought, Frame frame) {
    Vector[] all = Tuple.hasNull(sought) ? members.rows.build() : null;
    for (int i = 0; i < (all == null ? members.withNulls.size() : members.rows.size()); i++) {
      frame.checkAlive();
      if (mayEqual(sought, all == null ? members.withNulls.get(i) : Vector.row(all, i))) {
        return true;
      }
    }
    return false;
  }

  private boolean mayEqual(@Nullable Object[] a, @Nullable Object[] b) {
    for (int i = 0; i < a.length; i++) {
      if (a[i] != null && b[i] != null && !right.key(a, i).equals(right.key(b, i))) {
        return false;
      }
    }
    return true;
  }

  private Members members(Frame frame) {
    return once(frame, Members.class, memory -> collect(frame, memory));
  }

  private Members collect(Frame frame, Reservation memory) {
    Members members = new Members();
    if (frame.isFork() && steps.exist()) {
      Conveyor.drain(
          steps.get(),
          RowBatch.ONE,
          frame,
          right::evalAll,
          values -> {
            members.add(values);
            memory.resize(frame, members.sizeBytes());
          });
    } else {
      run(
          frame,
          at -> {
            members.add(right.eval(at));
            memory.resize(at, members.sizeBytes());
            return true;
          });
    }
    return members;
  }

  /** The values of the query's first column as an array, to seek an index with. */
  public Expr firstColumn() {
    return new Expr(DataType.arrayOf(body.values().get(0).type())) {
      @Override
      public Dependency dependency() {
        return Dependency.DATA;
      }

      @Override
      public Object eval(Frame frame) {
        Vector column = members(frame).rows.build()[0];
        @Nullable Object[] values = new Object[column.size()];
        Arrays.setAll(values, column::get);
        return values;
      }
    };
  }
}
