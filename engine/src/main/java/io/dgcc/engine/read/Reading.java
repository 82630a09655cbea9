package io.dgcc.engine.read;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import io.dgcc.engine.code.Bailout;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.vector.ValueSize;
import io.dgcc.storage.index.Slots;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Search;
import io.dgcc.storage.table.SnapshotView;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.version.Pin;
import io.dgcc.storage.version.Snapshot;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot with its catalogue, and the means to run programs on it. It may be opened again and
 * again. One thread uses it at a time.
 */
public final class Reading implements AutoCloseable {
  private static final int ROWS_AT_ONCE = 256;

  private final Reads reads;
  private final long session;
  final Pin pin;
  private final Snapshot snapshot;
  final SnapshotView view;
  private final Workbench bench;
  private @Nullable Catalog catalog;

  /**
   * When it was opened; 0 while that was a moment ago, and the clock has not been worth reading.
   */
  private volatile long beganMillis;

  Reading(Reads reads, long session) {
    this.reads = reads;
    this.session = session;
    pin = new Pin(reads.versions, this);
    snapshot = new Snapshot(reads.versions);
    view = new SnapshotView(snapshot);
    bench = reads.benches.get();
    bench.rows().viewThrough(view);
  }

  /** Takes the newest durable snapshot, which also has the rows of a transaction as they are. */
  void open(@Nullable OwnWrites own) {
    do {
      catalog = reads.committer.catalogs().at(pin.open());
    } while (catalog == null);
    see(own);
  }

  /** Takes the snapshot that another has, and is reading. */
  void openBeside(Reading other) {
    pin.openBeside(other.pin);
    catalog = other.catalog;
    see(null);
  }

  private void see(@Nullable OwnWrites own) {
    snapshot.at(pin.stamp(), own == null ? null : own.draft());
    view.countOwnRowsWith(own);
  }

  public boolean isOpen() {
    return catalog != null;
  }

  public Catalog catalog() {
    return requireNonNull(catalog);
  }

  public long stamp() {
    return pin.stamp();
  }

  long session() {
    return session;
  }

  long beganMillis() {
    return beganMillis;
  }

  /** Notes that the snapshot is open long enough to be worth showing. */
  void lasts() {
    if (beganMillis == 0) {
      beganMillis = System.currentTimeMillis();
    }
  }

  /** Throws if the snapshot has expired, and else keeps it from doing so unnoticed. */
  public void resume() {
    pin.resume();
  }

  /** Says that nothing is read until {@link #resume}. */
  public void rest() {
    pin.rest();
  }

  /** Runs a resolved program to its end. */
  void run(Invocation call) {
    try {
      while (true) {
        try {
          Frame frame =
              bench.frame(bench.rows(), call, call.firstValues(), call.program().slotCount());
          if (!call.program().traits().counts()) {
            frame.snapshot = view;
            frame.cores = reads.cores;
          }
          call.run(frame);
          return;
        } catch (Bailout bailout) {
          call.reset();
        }
      }
    } finally {
      if (call.program().traits().counts()) {
        bench.movedCounters().clear();
      }
    }
  }

  /** Whether some of a call's statements, which change nothing, run to their end in little time. */
  @SuppressWarnings("ReferenceEquality") // A plan is valid for one catalogue object.
  public boolean passes(Invocation call, Action checks, int compileAfter) {
    if (call.program().catalog() != catalog) {
      return false;
    }
    Frame frame = Frame.forTesting(bench.rows(), call.firstValues(), call.program().slotCount());
    frame.enter(call.frozen());
    frame.compileAfter(compileAfter);
    try {
      return checks.run(frame) != Action.REFUSED;
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError refused) {
      // Whatever it was, the call meets it again when it runs, and reports it then.
      return false;
    }
  }

  /** The rows of one of the catalogue's tables, in key order and with their hidden columns. */
  public Iterator<@Nullable Object[]> rows(Table table) {
    Slots slots = view.scan(Search.all(table, AccessGuard.WHOLE_ROW));
    return new AbstractIterator<>() {
      private final ArrayDeque<@Nullable Object[]> ahead = new ArrayDeque<>();

      @Override
      protected @Nullable Object @Nullable [] computeNext() {
        if (ahead.isEmpty()) {
          readAhead(table, slots, ahead);
        }
        return ahead.isEmpty() ? endOfData() : ahead.remove();
      }
    };
  }

  private void readAhead(Table table, Slots slots, ArrayDeque<@Nullable Object[]> ahead) {
    pin.resume();
    try {
      for (long bytes = 0; ahead.size() < ROWS_AT_ONCE && bytes < RowStream.BATCH_BYTES; ) {
        int slot = slots.next();
        if (slot < 0) {
          return;
        }
        @Nullable Object[] row = new Object[table.rows().width()];
        Arrays.setAll(row, column -> bench.rows().read(table, slot, column));
        ahead.add(row);
        bytes += ValueSize.of(row);
      }
    } finally {
      pin.rest();
    }
  }

  @Override
  public void close() {
    catalog = null;
    snapshot.forget();
    pin.close();
    if (beganMillis != 0) {
      beganMillis = 0;
    }
  }
}
