package io.dgcc.storage.table;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.storage.schema.QualifiedName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

final class ChangeListTest {
  @Test
  void givesBackWhatWasAddedInAnyOrder() {
    Random random = new Random(1);
    List<RowChange> expected = new ArrayList<>();
    List<RowChange> packed = new ChangeList();
    for (int i = 0; i < 20_000; i++) {
      QualifiedName table = new QualifiedName("S", i < 15_000 || random.nextBoolean() ? "A" : "B");
      Object[] values = {
        random.nextLong(), null, "x".repeat(random.nextInt(50)), new Object[] {1.5}
      };
      RowChange change =
          switch (random.nextInt(3)) {
            case 0 -> new RowChange.Insert(table, values);
            case 1 -> new RowChange.Delete(table, values);
            default ->
                new RowChange.Update(table, values, random.nextInt(4), values[random.nextInt(3)]);
          };
      expected.add(change);
      packed.add(change);
      if (i % 97 == 0) {
        int earlier = random.nextInt(i + 1);
        assertEquals(text(expected.get(earlier)), text(packed.get(earlier)));
      }
    }
    assertEquals(
        expected.stream().map(ChangeListTest::text).toList(),
        packed.stream().map(ChangeListTest::text).toList());
  }

  private static String text(RowChange change) {
    Object[] parts =
        change instanceof RowChange.Insert insert
            ? new Object[] {"insert", insert.row()}
            : change instanceof RowChange.Update update
                ? new Object[] {update.key(), update.column(), update.value()}
                : new Object[] {"delete", ((RowChange.Delete) change).key()};
    return change.table() + Arrays.deepToString(parts);
  }
}
