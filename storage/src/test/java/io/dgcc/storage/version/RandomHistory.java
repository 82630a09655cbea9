package io.dgcc.storage.version;

import static io.dgcc.storage.version.VersionedTable.CODE;
import static io.dgcc.storage.version.VersionedTable.NOTE;
import static io.dgcc.storage.version.VersionedTable.SHELF;
import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.version.VersionedTable.Item;
import io.dgcc.storage.version.VersionedTable.Transaction;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Random batches, transactions and sweeps, with a map of what each stamp should show. Ids and codes
 * fall into two lanes by parity, so that two transactions can be open and never meet.
 */
final class RandomHistory {
  final VersionedTable subject = new VersionedTable();
  private final Versions versions = subject.versions;
  private final Random random;
  private final int keysPerLane;
  private final Map<Long, Map<Long, Item>> byStamp = new ConcurrentHashMap<>();
  private final ArrayDeque<Long> unshown = new ArrayDeque<>();
  private final RowWriter worker = new RowWriter(1);
  private final Lane[] lanes = {new Lane(0), new Lane(1)};

  private final class Lane {
    final int parity;
    final Transaction transaction = subject.new Transaction();
    Map<Long, Item> committed = new HashMap<>();
    Map<Long, Item> newest = new HashMap<>();

    Lane(int parity) {
      this.parity = parity;
    }
  }

  RandomHistory(Random random, int keysPerLane) {
    this.random = random;
    this.keysPerLane = keysPerLane;
    worker.writeWith(versions.workerPen());
    byStamp.put(versions.visible(), Map.of());
  }

  /** What a stamp should show. Any thread may ask. */
  Map<Long, Item> at(long stamp) {
    return requireNonNull(byStamp.get(stamp));
  }

  void step() {
    Lane lane = lanes[random.nextInt(2)];
    switch (random.nextInt(10)) {
      case 0, 1, 2 -> batch();
      case 3, 4 -> statement(lane);
      case 5 -> end(lane, random.nextBoolean());
      case 6, 7 -> show(1 + random.nextInt(4));
      default -> versions.sweep(0);
    }
  }

  /** Ends both transactions, and shows every commit. */
  void settle() {
    for (Lane lane : lanes) {
      end(lane, true);
    }
    show(unshown.size());
  }

  /** Checks that each transaction sees its own rows, and not those of the other. */
  void assertTransactionsSeeTheirRows() {
    for (Lane lane : lanes) {
      VersionedTable.Reader reader = subject.new Reader();
      reader.snapshot.at(versions.committed(), lane.transaction.draft);
      reader.view.countOwnRowsWith(lane.transaction.writer::addedRows);
      reader.assertSees(union(lane.newest, lanes[1 - lane.parity].committed));
    }
  }

  private void batch() {
    boolean asGraph = random.nextInt(4) == 0;
    RowWriter writer = asGraph ? worker : subject.batch;
    for (Lane lane : lanes) {
      if (lane.transaction.draft.isEmpty()) {
        call(writer, lane);
        lane.committed = new HashMap<>(lane.newest);
        if (!asGraph) {
          writer.commit();
        }
      }
    }
    if (asGraph) {
      writer.commit();
      versions.liftWorkerPens();
    }
    sealed(versions.seal());
  }

  private void statement(Lane lane) {
    lane.transaction.draft.beginStatement();
    call(lane.transaction.writer, lane);
    lane.transaction.draft.endStatement();
  }

  private void end(Lane lane, boolean keep) {
    lane.committed = keep ? lane.newest : lane.committed;
    lane.newest = new HashMap<>(lane.committed);
    sealed(lane.transaction.end(keep));
  }

  private void sealed(long stamp) {
    byStamp.put(stamp, union(lanes[0].committed, lanes[1].committed));
    unshown.add(stamp);
  }

  private static Map<Long, Item> union(Map<Long, Item> one, Map<Long, Item> other) {
    Map<Long, Item> both = new HashMap<>(one);
    both.putAll(other);
    return both;
  }

  private void show(int commits) {
    for (int i = 0; i < commits && !unshown.isEmpty(); i++) {
      versions.show(unshown.remove());
    }
  }

  /** Makes some changes, and now and then undoes them all. */
  private void call(RowWriter writer, Lane lane) {
    Map<Long, Item> before = new HashMap<>(lane.newest);
    int start = writer.mark();
    for (int left = 1 + random.nextInt(random.nextInt(10) == 0 ? 60 : 6); left > 0; left--) {
      int mark = writer.mark();
      try {
        change(writer, lane);
      } catch (DbException duplicate) {
        assertTrue(duplicate.is(SqlState.DUPLICATE_KEY), duplicate::toString);
        writer.undo(mark, writer.mark());
      }
    }
    if (random.nextInt(6) == 0) {
      writer.undo(start, writer.mark());
      lane.newest = before;
    }
  }

  private void change(RowWriter writer, Lane lane) {
    long id = key(lane);
    Long code = random.nextInt(5) == 0 ? null : key(lane);
    long shelf = random.nextInt(4);
    String note = (random.nextInt(1_000) + ";").repeat(random.nextInt(3) * random.nextInt(40));
    Item old = lane.newest.get(id);
    assertEquals(old != null, subject.slotOf(id) >= 0);
    if (old == null) {
      subject.insert(writer, new Item(id, code, shelf, note));
      lane.newest.put(id, new Item(id, code, shelf, note));
      return;
    }
    switch (random.nextInt(5)) {
      case 0 -> {
        writer.delete(subject.table, subject.slotOf(id));
        lane.newest.remove(id);
      }
      case 1 -> {
        Item moved = new Item(key(lane), old.code(), old.shelf(), old.note());
        writer.delete(subject.table, subject.slotOf(id));
        subject.insert(writer, moved);
        lane.newest.remove(id);
        lane.newest.put(moved.id(), moved);
      }
      case 2 -> {
        subject.set(writer, id, CODE, code);
        lane.newest.put(id, new Item(id, code, old.shelf(), old.note()));
      }
      case 3 -> {
        subject.set(writer, id, SHELF, shelf);
        lane.newest.put(id, new Item(id, old.code(), shelf, old.note()));
      }
      default -> {
        subject.set(writer, id, NOTE, note);
        lane.newest.put(id, new Item(id, old.code(), old.shelf(), note));
      }
    }
  }

  private long key(Lane lane) {
    return 2L * random.nextInt(keysPerLane) + lane.parity;
  }
}
