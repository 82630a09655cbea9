package io.dgcc.engine.query.window;

import com.google.common.collect.Lists;
import com.google.common.collect.ObjectArrays;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.SavedRows;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.batch.Reservation;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.KeyTable;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.RowBuffer;
import io.dgcc.engine.vector.RowSorter;
import io.dgcc.engine.vector.Vector;
import io.dgcc.engine.vector.VectorOrder;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows that one run of a {@link Window} has read, and the values that it gives them. */
final class WindowRun {
  private static final int RESULT_BYTES = 28;

  final Frame frame;
  final SavedRows rows;

  /** Counts the results that are more than a number. */
  final Memory resultMemory = new Memory();

  private final List<Window.Call> calls;
  private final @Nullable Object[][] results;
  private final Reservation memory = new Reservation();

  WindowRun(RowShape shape, List<Window.Call> calls, Frame frame) {
    this.frame = frame;
    this.calls = calls;
    rows = new SavedRows(shape);
    results = new Object[calls.size()][];
  }

  int size() {
    return rows.size();
  }

  /** Adds the row that the frame stands on. */
  void add() {
    rows.save(frame);
    reserve(0);
  }

  void add(RowBatch batch) {
    rows.save(batch, frame);
    reserve(0);
  }

  private void reserve(long moreBytes) {
    memory.resize(
        frame,
        rows.sizeBytes()
            + RowSorter.sizeBytes(size())
            + (long) RESULT_BYTES * calls.size() * size()
            + moreBytes);
  }

  /** Computes every function, once all rows are added. */
  void compute(boolean inBatches) {
    for (int number = 0; size() > 0 && number < results.length; number++) {
      Window.Call call = calls.get(number);
      List<DataType> types = new ArrayList<>(Lists.transform(call.orderValues(), Expr::type));
      types.add(DataType.BIGINT);
      List<SortKey> keys = new ArrayList<>(call.keys());
      keys.add(0, new SortKey(types.size() - 1, false, true));

      Vector[] values = sortValues(call, inBatches);
      int[] order = SortKey.sort(keys, values, types, size(), frame);
      boolean[] starts = new boolean[size()];
      markChanges(values[types.size() - 1], DataType.BIGINT, order, starts);
      boolean[] newPeers = starts.clone();
      call.keys()
          .forEach(
              key -> markChanges(values[key.column()], types.get(key.column()), order, newPeers));

      results[number] = new Object[size()];
      for (int from = 0, to = 1; from < size(); to++) {
        if (to == size() || starts[to]) {
          call.function()
              .compute(
                  new Partition(
                      this,
                      Arrays.copyOfRange(order, from, to),
                      Arrays.copyOfRange(newPeers, from, to),
                      call.frame(),
                      results[number]));
          from = to;
        }
      }
    }
  }

  /** Each row's values to sort by, and then the number of its partition. */
  private Vector[] sortValues(Window.Call call, boolean inBatches) {
    Tuple orderBy = new Tuple(call.orderValues());
    Tuple partitionBy = new Tuple(call.partitionBy());
    RowBuffer values = new RowBuffer(orderBy.size());
    KeyTable partitions = new KeyTable(partitionBy.types());
    long[] numbers = new long[size()];
    while (values.size() < size()) {
      int first = values.size();
      int count = inBatches ? Math.min(size() - first, RowBatch.MOST_ROWS) : 1;
      frame.checkAlive(count);
      if (inBatches) {
        RowBatch batch =
            rows.restore(RowBatch.ONE.pick(new int[count]), Picks.range(first, first + count));
        values.add(orderBy.evalAll(batch, frame), count);
        int[] found = partitions.add(partitionBy.evalAll(batch, frame), count);
        for (int row = 0; row < count; row++) {
          numbers[first + row] = found[row];
        }
      } else {
        rows.restore(frame, first);
        values.addRow(orderBy.eval(frame));
        numbers[first] = partitions.add(partitionBy.eval(frame));
      }
      reserve(values.sizeBytes() + partitions.sizeBytes());
    }
    return ObjectArrays.concat(values.build(), new LongVector(Encoding.INTEGER, numbers));
  }

  /** Marks each place in an order whose value is distinct from the one before. */
  private static void markChanges(Vector values, DataType type, int[] order, boolean[] marks) {
    Vector before = values.pick(Arrays.copyOf(order, order.length - 1));
    Vector after = values.pick(Arrays.copyOfRange(order, 1, order.length));
    long[] differs = VectorOrder.compare(before, after, type, 0b101);
    for (int i = 0; i < differs.length; i++) {
      marks[i + 1] |= differs[i] == 1 || before.isNull(i) != after.isNull(i);
    }
  }

  /** Has the frame stand on a row with its results. */
  void load(int row) {
    rows.restore(frame, row);
    for (int call = 0; call < results.length; call++) {
      frame.values[calls.get(call).place()] = results[call][row];
    }
  }

  /** {@link #load}, beside each row of a batch. */
  RowBatch beside(RowBatch batch, int[] numbers) {
    RowBatch joined = rows.restore(batch, numbers);
    for (int call = 0; call < results.length; call++) {
      @Nullable Object[] values = results[call];
      joined =
          joined.withValue(
              calls.get(call).place(), BoxedVector.of(numbers.length, row -> values[numbers[row]]));
    }
    return joined;
  }

  void release() {
    resultMemory.release(frame);
    memory.release(frame);
  }
}
