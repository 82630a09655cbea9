package io.dgcc.engine.query.answer;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Outcome;
import io.dgcc.engine.query.Tuple;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

  private static final class Members extends Outcome {
    final Map<Object, @Nullable Object[]> all = new LinkedHashMap<>();
    final List<@Nullable Object[]> withNulls = new ArrayList<>();
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    Members members = members(frame);
    if (members.all.isEmpty()) {
      return false;
    }
    @Nullable Object[] sought = left.eval(frame);
    boolean complete = !Tuple.hasNull(sought);
    if (complete && members.all.containsKey(right.key(sought))) {
      return true;
    }
    for (@Nullable Object[] row : complete ? members.withNulls : members.all.values()) {
      frame.checkAlive();
      if (mayEqual(sought, row)) {
        return null;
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
    if (cached(frame) instanceof Members known) {
      return known;
    }
    Members members = new Members();
    cache(frame, members);
    run(
        frame,
        at -> {
          @Nullable Object[] row = right.eval(at);
          if (members.all.putIfAbsent(right.key(row), row) == null) {
            members.retain(at, row);
            if (Tuple.hasNull(row)) {
              members.withNulls.add(row);
            }
          }
          return true;
        });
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
        return members(frame).all.values().stream().map(row -> row[0]).toArray();
      }
    };
  }
}
