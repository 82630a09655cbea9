package io.dgcc.storage.table;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.row.RowSnapshot;
import io.dgcc.storage.row.RowStore;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * The committed pages of every table at one moment, for a checkpoint. A database has one at a time.
 */
public final class FrozenTables implements AutoCloseable {
  private final IdentityHashMap<RowStore, RowSnapshot> stores = new IdentityHashMap<>();

  private FrozenTables() {}

  /**
   * Takes a snapshot while nothing writes. It copies only the pages that the open transactions have
   * changed, so as to leave their changes out.
   */
  public static FrozenTables take(Catalog catalog, List<RowWriter> uncommitted) {
    FrozenTables snapshot = new FrozenTables();
    try {
      for (Table table : catalog.tables().values()) {
        snapshot.stores.put(table.rows(), table.rows().snapshot(table.primary().column(0)));
      }
      uncommitted.forEach(writer -> writer.leaveOutOf(snapshot.stores));
      return snapshot;
    } catch (RuntimeException | Error e) {
      snapshot.close();
      throw e;
    }
  }

  public RowSnapshot of(Table table) {
    return requireNonNull(stores.get(table.rows()));
  }

  @Override
  public void close() {
    stores.values().forEach(RowSnapshot::close);
  }
}
