package io.dgcc.engine.routine;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.query.Query;
import io.dgcc.storage.error.SqlState;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sets variables from a query's only row, by way of places that the query does not read. */
public final class SelectInto implements Action, Query.Sink {
  private static final Object NO_ROW = new Object();

  private final Query query;
  private final int first;
  private final Assign[] stores;
  private final NoRow noRow;

  /** Makes a statement whose stores read the row from the places that start at {@code first}. */
  public SelectInto(Query query, int first, Assign[] stores, NoRow noRow) {
    this.query = query;
    this.first = first;
    this.stores = stores;
    this.noRow = noRow;
  }

  @Override
  public int run(Frame frame) {
    @Nullable Object[] values = frame.values;
    values[first] = NO_ROW;
    query.run(frame, this);
    if (values[first] == NO_ROW) {
      noRow.raiseIfHandled();
      if (noRow == NoRow.IGNORE) {
        return NEXT;
      }
      Arrays.fill(values, first, first + stores.length, null);
    }
    Assign.all(stores, frame);
    return NEXT;
  }

  @Override
  public boolean accept(Frame frame, Expr[] columns) {
    @Nullable Object[] values = frame.values;
    if (values[first] != NO_ROW) {
      throw SqlState.MORE_THAN_ONE_ROW.error(
          "The query gives more than one row, and variables can take only one");
    }
    for (int i = 0; i < stores.length; i++) {
      values[first + i] = columns[i].eval(frame);
    }
    return true;
  }
}
