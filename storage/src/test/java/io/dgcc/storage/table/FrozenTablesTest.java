package io.dgcc.storage.table;

import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.dgcc.storage.row.RowSnapshot;
import io.dgcc.storage.value.ValueReader;
import io.dgcc.storage.value.ValueWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class FrozenTablesTest {
  private final ModelledTable subject = new ModelledTable();
  private final RowWriter writer = new RowWriter(0);
  private final Random random = new Random(1);

  @Test
  void holdsTheCommittedRowsWhateverHappensLater() {
    for (int round = 0; round < 20; round++) {
      subject.change(writer, random, 1_000);
      writer.commit();
      Map<String, List<Object>> committed = new TreeMap<>(subject.model);
      subject.change(writer, random, 300);
      try (FrozenTables snapshot = FrozenTables.take(subject.catalog, List.of(writer))) {
        if (round % 2 == 0) {
          writer.undo(0, writer.mark());
          subject.model = new TreeMap<>(committed);
        }
        CompletableFuture<Map<String, List<Object>>> read =
            CompletableFuture.supplyAsync(
                () -> read(snapshot),
                CompletableFuture.delayedExecutor(round, TimeUnit.MILLISECONDS));
        while (!read.isDone()) {
          writer.commit();
          subject.change(writer, new Random(round + subject.model.size()), 200);
        }
        assertEquals(committed, read.join());
      }
      subject.assertHolds(subject.model);
    }
  }

  @Test
  void twoWorkersMayWriteOneRow() {
    subject.change(writer, random, 5_000);
    writer.commit();
    int[] slots = subject.slots();
    RowWriter other = new RowWriter(1);
    for (long round = 0; round < 100; round++) {
      Map<String, List<Object>> before = new TreeMap<>(subject.model);
      Long amount = round;
      String note = "the note of round " + round;
      try (FrozenTables snapshot = FrozenTables.take(subject.catalog, List.of())) {
        CompletableFuture<Void> amounts =
            CompletableFuture.runAsync(
                () ->
                    Arrays.stream(slots)
                        .forEach(
                            slot ->
                                other.write(subject.table, slot, ModelledTable.AMOUNT, amount)));
        Arrays.stream(slots)
            .forEach(slot -> writer.write(subject.table, slot, ModelledTable.NOTE, note));
        amounts.join();
        writer.commit();
        other.commit();
        assertEquals(before, read(snapshot));
      }
      subject.model.replaceAll((id, row) -> Arrays.asList(note, id, row.get(2), amount));
    }
    subject.assertHolds(subject.model);
  }

  @Test
  void aPageMayChangeAndItsValuesBeFreedWhileItIsRead() {
    subject.change(writer, random, 3_000);
    writer.commit();
    Map<String, List<Object>> before = new TreeMap<>(subject.model);
    try (FrozenTables snapshot = FrozenTables.take(subject.catalog, List.of())) {
      Runnable meddle =
          () -> {
            subject.change(writer, random, 5);
            writer.commit();
          };
      assertEquals(before, read(snapshot, meddle));
    }
    subject.assertHolds(subject.model);
  }

  private Map<String, List<Object>> read(FrozenTables snapshot) {
    return read(snapshot, () -> {});
  }

  private Map<String, List<Object>> read(FrozenTables snapshot, Runnable afterRow) {
    Map<String, List<Object>> rows = new TreeMap<>();
    RowSnapshot pages = snapshot.of(subject.table);
    ValueWriter out = new ValueWriter(0);
    long[] scratch = pages.newScratch();
    for (int page = 0; page < pages.pageCount(); page++) {
      pages.writePage(
          page,
          scratch,
          out,
          () -> {
            ValueReader in = new ValueReader(out.bytes(), 0);
            List<Object> row =
                Arrays.asList(in.readValue(), in.readValue(), in.readValue(), in.readValue());
            assertNull(rows.put((String) row.get(1), row));
            out.clear();
            afterRow.run();
          });
    }
    return rows;
  }
}
