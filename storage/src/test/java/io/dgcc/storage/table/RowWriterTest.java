package io.dgcc.storage.table;

import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowWriterTest {
  private final ModelledTable subject = new ModelledTable();
  private final RowWriter writer = new RowWriter(0);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void undoRestoresAndRedoRepeats(int seed) {
    Random random = new Random(seed);
    ModelledTable replica = new ModelledTable();
    RowWriter replayer = new RowWriter(1);
    for (int round = 0; round < 30; round++) {
      for (int part = 0; part < 4; part++) {
        Map<String, List<Object>> before = new TreeMap<>(subject.model);
        int mark = writer.mark();
        subject.change(writer, random, random.nextInt(600));
        if (random.nextInt(3) == 0) {
          writer.undo(mark, writer.mark());
          writer.undo(mark, writer.mark());
          subject.model = before;
        }
      }
      Redo.apply(writer.changes(0), replica.catalog, replayer);
      writer.commit();
      replayer.commit();
      subject.assertHolds(subject.model);
      replica.assertHolds(subject.model);
    }
  }

  @Test
  void repeatingTheSameWorkTakesNoMoreSpace() {
    long[] sizes = new long[8];
    for (int round = 0; round < sizes.length; round++) {
      Random random = new Random(4);
      subject.change(writer, random, 3_000);
      writer.undo(0, writer.mark());
      subject.model.clear();
      writer.commit();
      subject.change(writer, random, 3_000);
      FrozenTables snapshot = FrozenTables.take(subject.catalog, List.of());
      Arrays.stream(subject.slots()).forEach(slot -> writer.delete(subject.table, slot));
      subject.model.clear();
      writer.commit();
      snapshot.close();
      sizes[round] = subject.table.rows().sizeBytes() - subject.table.rows().freeBytes();
    }
    // What is neither free nor in use is in a worker's hand or at the end of the open page.
    assertTrue(sizes[sizes.length - 1] < sizes[2] + 20_000, Arrays.toString(sizes));
  }

  @Test
  void aChangeRefusedForMemoryLeavesNothingBehind() {
    subject.budget.limit(50_000);
    subject.change(writer, new Random(5), 5_000);
    writer.commit();
    subject.assertHolds(subject.model);
    assertThrows(
        DbException.class,
        () ->
            writer.write(
                subject.table, subject.slots()[0], ModelledTable.NOTE, "x".repeat(60_000)));
  }

  @Test
  void anOverlongKeyIsRefused() {
    int slot =
        writer.insert(
            subject.table, new Object[] {null, "k".repeat(Limits.INDEX_KEY_BYTES), null, null}, 0);
    assertEquals(
        "54000",
        assertThrows(DbException.class, () -> writer.link(subject.table, 0, slot)).sqlState());
  }

  @Test
  void verifyFindsAnIndexThatDisagreesWithItsRows() {
    subject.change(writer, new Random(6), 100);
    writer.write(subject.table, subject.slots()[0], 2, -1L);
    assertThrows(IllegalStateException.class, subject.table::verify);
  }
}
