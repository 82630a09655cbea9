package io.dgcc.engine.query.source;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Tuple;
import java.util.List;

/** Rows that are written out. */
public final class Values implements Operator {
  private final Tuple[] rows;
  private final int place;

  public Values(List<List<Expr>> rows, int place) {
    this.rows = rows.stream().map(Tuple::new).toArray(Tuple[]::new);
    this.place = place;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    for (Tuple row : rows) {
      frame.checkAlive();
      row.store(frame, place);
      if (!receiver.accept(frame)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public RowShape fills() {
    return RowShape.ofPlaces(place, rows.length == 0 ? 0 : rows[0].size());
  }

  @Override
  public String describe() {
    return "values";
  }
}
