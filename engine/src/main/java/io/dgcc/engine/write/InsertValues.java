package io.dgcc.engine.write;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Query;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** INSERT of rows that are spelled out. Each row has an expression for every stored column. */
public final class InsertValues implements Write {
  private final TableRules rules;
  private final Expr[][] rows;
  private final int rowPlace;
  private final boolean gathers;
  private final @Nullable OnConflict conflict;

  /**
   * Makes the statement.
   *
   * @param rowPlace the first of a row's worth of places in {@link Frame#values}
   * @param readsTable whether a value or a trigger may depend on the table's rows
   */
  public InsertValues(
      TableRules rules,
      List<Expr[]> rows,
      int rowPlace,
      boolean readsTable,
      @Nullable OnConflict conflict) {
    this.conflict = conflict;
    this.rules = rules;
    this.rows = rows.toArray(Expr[][]::new);
    this.rowPlace = rowPlace;
    this.gathers = readsTable && rows.size() > 1;
  }

  @Override
  public long run(Frame frame) {
    if (gathers) {
      return storeAll(
          frame, kept -> Arrays.stream(rows).forEach(row -> kept.add(keep(frame, row))));
    }
    long count = 0;
    for (Expr[] row : rows) {
      frame.checkAlive();
      rules.evaluate(frame, row, rowPlace);
      count += store(frame);
    }
    return count;
  }

  /**
   * This insert of one row, for each row of a query that is put at {@code inputPlace}. All are
   * evaluated before any is stored.
   */
  public Write forAllOf(Query source, int inputPlace) {
    return frame ->
        storeAll(
            frame,
            kept ->
                source.run(
                    frame,
                    (found, columns) -> {
                      EachRow.load(found, columns, inputPlace);
                      return kept.add(keep(found, rows[0]));
                    }));
  }

  private @Nullable Object[] keep(Frame frame, Expr[] row) {
    rules.evaluate(frame, row, rowPlace);
    @Nullable Object[] values = Arrays.copyOfRange(frame.values, rowPlace, rowPlace + row.length);
    frame.retain(values);
    return values;
  }

  private long storeAll(Frame frame, Consumer<List<@Nullable Object[]>> source) {
    long retained = frame.retained();
    List<@Nullable Object[]> kept = new ArrayList<>();
    source.accept(kept);
    long count = 0;
    for (@Nullable Object[] row : kept) {
      frame.checkAlive();
      System.arraycopy(row, 0, frame.values, rowPlace, row.length);
      count += store(frame);
    }
    frame.release(retained);
    return count;
  }

  private long store(Frame frame) {
    if (conflict != null) {
      return conflict.store(frame);
    }
    rules.insert(frame, frame.values, rowPlace);
    return 1;
  }

  @Override
  public @Nullable Term compile(Code code) {
    if (gathers || rules.delta != null || rules.active) {
      return null;
    } else if (conflict != null) {
      return rows.length == 1 ? conflict.compile(code, rows[0]) : null;
    }
    for (Expr[] row : rows) {
      rules.compileInsert(code, rules.compileRow(code, row));
    }
    return code.constant(long.class, (long) rows.length);
  }
}
