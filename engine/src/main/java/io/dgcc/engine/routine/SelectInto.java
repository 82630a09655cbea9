package io.dgcc.engine.routine;

import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.access.Probe;
import io.dgcc.engine.query.answer.Projection;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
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
  public void compile(Code code) {
    Probe probe = query instanceof Projection projection ? projection.probe() : null;
    if (probe == null) {
      Action.super.compile(code);
      return;
    }
    List<Expr> columns = ((Projection) query).values();
    code.branch(
        List.of(probe.compileFind(code)),
        branch -> {
          if (branch == 0) {
            compileStores(
                code,
                IntStream.range(0, stores.length)
                    .mapToObj(i -> compileRead(code, columns.get(i), stores[i]))
                    .toList());
          } else if (noRow == NoRow.ASSIGN_NULLS) {
            compileStores(code, Collections.nCopies(stores.length, code.nullValue()));
          } else if (noRow == NoRow.RAISE) {
            code.run(Unboxed.class, "require", false);
          }
        });
  }

  /** Stored text is not copied out for a variable that it must fit and that nothing reads. */
  private static Value compileRead(Code code, Expr column, Assign store) {
    DataType from = column.type();
    DataType to = store.value().type();
    boolean needless =
        column instanceof ColumnRead
            && code.isUnused(store.place())
            && from.kind().isText()
            && to.kind().isText()
            && from.precision() <= to.precision();
    return needless ? code.nullValue() : code.let(column.compile(code));
  }

  private void compileStores(Code code, List<Value> row) {
    code.with(first, row, () -> Arrays.stream(stores).forEach(store -> store.compile(code)));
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
