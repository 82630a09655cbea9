package io.dgcc.storage.table;

import com.google.common.primitives.Ints;
import io.dgcc.storage.error.SqlState;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Applies the changes that {@link RowWriter#changes} listed. Constraints held when they were made.
 */
public final class Redo {
  private Redo() {}

  public static void apply(List<RowChange> changes, Catalog catalog, RowWriter writer) {
    // Unique keys may trade places, so every old entry goes before any new one comes.
    Set<Entry> unlinked = new LinkedHashSet<>();
    for (RowChange change : changes) {
      Table table = table(catalog, change);
      if (change instanceof RowChange.Delete delete) {
        writer.delete(table, find(table, delete.key()));
      } else if (change instanceof RowChange.Update update) {
        int slot = find(table, update.key());
        for (int index = 1; index < table.indexes().size(); index++) {
          if (Ints.contains(table.indexes().get(index).columns(), update.column())
              && unlinked.add(new Entry(table, index, slot))) {
            writer.unlink(table, index, slot);
          }
        }
        writer.write(table, slot, update.column(), update.value());
      }
    }
    unlinked.forEach(entry -> writer.link(entry.table, entry.index, entry.slot));
    for (RowChange change : changes) {
      if (change instanceof RowChange.Insert insert) {
        Table table = table(catalog, change);
        int slot = writer.insert(table, insert.row(), 0);
        for (int index = 0; index < table.indexes().size(); index++) {
          writer.link(table, index, slot);
        }
      }
    }
  }

  private static Table table(Catalog catalog, RowChange change) {
    Table table = catalog.tables().get(change.table());
    if (table == null) {
      throw SqlState.FILE_DAMAGED.error(
          "The log changes table " + change.table() + ", which is not there");
    }
    return table;
  }

  private static int find(Table table, @Nullable Object[] key) {
    int slot = table.primary().find(key, 0);
    if (slot < 0) {
      throw SqlState.FILE_DAMAGED.error(
          "The log changes a row of " + table.spec().name() + " that is not there");
    }
    return slot;
  }

  private record Entry(Table table, int index, int slot) {}
}
