package io.dgcc.storage.table;

import static org.junit.jupiter.api.Assertions.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.value.RandomValues;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A table of (note, id, unique code, amount) beside a map that says what it should hold. */
final class ModelledTable {
  static final int NOTE = 0;
  static final int AMOUNT = 3;
  private static final int CODE = 2;
  private static final int KEYS = 1_500;

  final MemoryBudget budget = new MemoryBudget();
  final Table table;
  final Catalog catalog;
  Map<String, List<Object>> model = new TreeMap<>();

  ModelledTable() {
    QualifiedName name = new QualifiedName(QualifiedName.PUBLIC, "T");
    ImmutableList<Column> columns =
        ImmutableList.of(
            Column.of("NOTE", DataType.VARCHAR, true),
            Column.of("ID", DataType.VARCHAR, false),
            Column.of("CODE", DataType.BIGINT, true),
            Column.of("AMOUNT", DataType.BIGINT, true));
    table =
        Table.create(
            new TableSpec(
                name,
                columns,
                unique("ID", false),
                ImmutableList.of(unique("CODE", true)),
                ImmutableList.of(),
                ImmutableList.of(),
                null),
            budget,
            2);
    Catalog.Builder builder = Catalog.empty().toBuilder();
    builder.tables.put(name, table);
    catalog = builder.build();
  }

  private static IndexSpec unique(String column, boolean descending) {
    return new IndexSpec(
        column, ImmutableList.of(new IndexSpec.Part(column, descending)), true, null);
  }

  /** Makes random changes, undoing each that fails as a statement would. */
  void change(RowWriter writer, Random random, int count) {
    for (int i = 0; i < count; i++) {
      int mark = writer.mark();
      try {
        change(writer, random);
      } catch (DbException e) {
        assertTrue(e.is(SqlState.DUPLICATE_KEY) || e.is(SqlState.MEMORY_LIMIT), e::toString);
        writer.undo(mark, writer.mark());
      }
    }
  }

  private void change(RowWriter writer, Random random) {
    String id = "key " + random.nextInt(KEYS);
    Long code = random.nextInt(5) == 0 ? null : (long) random.nextInt(KEYS);
    Object note = RandomValues.of(DataType.VARCHAR, random);
    int slot = table.primary().find(new Object[] {id}, 0);
    assertEquals(model.containsKey(id), slot >= 0);
    if (slot < 0) {
      Object[] row = {note, id, code, 0L};
      slot = writer.insert(table, row, 0);
      writer.link(table, 0, slot);
      writer.link(table, 1, slot);
      model.put(id, Arrays.asList(row));
    } else if (random.nextInt(3) == 0) {
      writer.delete(table, slot);
      model.remove(id);
    } else {
      writer.write(table, slot, NOTE, note);
      writer.unlink(table, 1, slot);
      writer.write(table, slot, CODE, code);
      writer.link(table, 1, slot);
      model.put(id, Arrays.asList(note, id, code, 0L));
    }
  }

  int[] slots() {
    return IntStream.generate(table.primary().all()::next).takeWhile(slot -> slot >= 0).toArray();
  }

  void assertHolds(Map<String, List<Object>> expected) {
    table.verify();
    assertIterableEquals(
        expected.values(),
        Arrays.stream(slots()).mapToObj(slot -> Arrays.asList(table.row(slot))).toList());
    assertEquals(table.sizeBytes(), budget.usedBytes());
  }
}
