package io.dgcc.bench.paper.protocol;

import io.dgcc.bench.paper.model.Touch;
import io.dgcc.bench.paper.model.Trace;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Controls nothing, and notes when each call touches which granule. */
final class Recorder extends ControlledRows {
  private final Consumer<Trace> listener;
  private final List<Trace.Step> steps = new ArrayList<>();
  private long lastNanos;

  Recorder(int worker, Usage usage, Consumer<Trace> listener) {
    super(worker, usage);
    this.listener = listener;
  }

  @Override
  void begin(int[] intents) {
    super.begin(intents);
    steps.clear();
    lastNanos = System.nanoTime();
  }

  @Override
  long readRow(int granule, boolean forUpdate, Table table, int slot, int column) {
    note(granule, forUpdate ? Touch.READ_ROW_FOR_UPDATE : Touch.READ_ROW);
    return table.rows().cell(slot, column);
  }

  @Override
  void claimRow(int granule, Table table, int slot, int column) {
    note(granule, Touch.WRITE_ROW);
  }

  @Override
  void readKeys(int granule, boolean forUpdate) {
    note(granule, forUpdate ? Touch.READ_KEYS_FOR_UPDATE : Touch.READ_KEYS);
  }

  @Override
  void writeKeys(int granule) {
    note(granule, Touch.WRITE_KEYS);
  }

  private void note(int granule, Touch touch) {
    Trace.Step last = steps.isEmpty() ? null : steps.get(steps.size() - 1);
    if (last == null || last.granule() != granule || last.touch() != touch) {
      long now = System.nanoTime();
      steps.add(new Trace.Step((double) (now - lastNanos), granule, touch));
      lastNanos = now;
    }
  }

  @Override
  long certify(boolean committing, LongSupplier clock) {
    double rest = (double) (System.nanoTime() - lastNanos);
    listener.accept(new Trace(List.copyOf(steps), rest, committing));
    return 0;
  }

  @Override
  void release(boolean committed) {
    commit();
  }
}
