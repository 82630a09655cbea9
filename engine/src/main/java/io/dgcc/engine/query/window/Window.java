package io.dgcc.engine.query.window;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.Transform;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.vector.RowBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads all its input, computes window functions, and gives the rows again in the same order. */
public final class Window extends Transform {
  /**
   * A function with its window.
   *
   * @param orderValues what the {@code keys} sort each partition by
   * @param place where the function's value is put in the frame
   */
  public record Call(
      WindowFunction function,
      List<Expr> partitionBy,
      List<Expr> orderValues,
      List<SortKey> keys,
      WindowFrame frame,
      int place) {
    public Expr value() {
      return new Temporary(function.type(), place);
    }
  }

  /** A row of the input, with the values that order it and the results that it has been given. */
  static final class Row {
    final @Nullable Object[] saved;
    final @Nullable Object[] results;
    @Nullable Object[] orderValues = {};

    Row(@Nullable Object[] saved, int calls) {
      this.saved = saved;
      this.results = new Object[calls];
    }
  }

  private static final int UNBOXED_FROM_ROWS = 64;

  private final RowShape footprint;
  private final ImmutableList<Call> calls;

  public Window(Operator input, RowShape footprint, List<Call> calls) {
    super(input);
    this.footprint = footprint;
    this.calls = ImmutableList.copyOf(calls);
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    List<Row> rows = new ArrayList<>();
    Memory memory = new Memory();
    try {
      input.run(
          frame,
          at -> {
            Row row = new Row(footprint.save(at), calls.size());
            memory.retain(at, row.saved);
            return rows.add(row);
          });
      for (int call = 0; call < calls.size(); call++) {
        compute(call, rows, frame, memory);
      }
      for (Row row : rows) {
        frame.checkAlive();
        footprint.restore(frame, row.saved);
        for (int call = 0; call < calls.size(); call++) {
          frame.values[calls.get(call).place()] = row.results[call];
        }
        if (!receiver.accept(frame)) {
          return false;
        }
      }
      return true;
    } finally {
      memory.release(frame);
    }
  }

  private void compute(int number, List<Row> rows, Frame frame, Memory memory) {
    Call call = calls.get(number);
    Tuple partitionBy = new Tuple(call.partitionBy());
    Tuple orderValues = new Tuple(call.orderValues());
    Map<Object, List<Row>> partitions = new LinkedHashMap<>();
    for (Row row : rows) {
      frame.checkAlive();
      footprint.restore(frame, row.saved);
      row.orderValues = orderValues.eval(frame);
      memory.retain(frame, row.orderValues);
      partitions
          .computeIfAbsent(partitionBy.key(partitionBy.eval(frame)), key -> new ArrayList<>())
          .add(row);
    }
    Comparator<@Nullable Object[]> order = SortKey.order(call.keys(), call.orderValues());
    for (List<Row> members : partitions.values()) {
      call.function()
          .compute(
              new Partition(
                  frame,
                  footprint,
                  sorted(members, call, order, frame),
                  order,
                  call.frame(),
                  number,
                  memory));
    }
  }

  @Override
  public @Nullable RowShape fills() {
    return new RowShape(List.of(), Lists.transform(calls, Call::place)).with(inputs());
  }

  private static List<Row> sorted(
      List<Row> members, Call call, Comparator<@Nullable Object[]> order, Frame frame) {
    if (members.size() < UNBOXED_FROM_ROWS) {
      members.sort((a, b) -> order.compare(a.orderValues, b.orderValues));
      return members;
    }
    RowBuffer buffer = new RowBuffer(call.orderValues().size());
    members.forEach(row -> buffer.addRow(row.orderValues));
    int[] rows =
        SortKey.sort(
            call.keys(),
            buffer.build(),
            Lists.transform(call.orderValues(), Expr::type),
            members.size(),
            frame);
    return Arrays.stream(rows).mapToObj(members::get).toList();
  }

  @Override
  public String describe() {
    return "window";
  }
}
