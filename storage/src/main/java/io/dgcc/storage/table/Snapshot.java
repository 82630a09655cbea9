package io.dgcc.storage.table;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.row.RowSnapshot;
import io.dgcc.storage.row.RowStore;
import java.util.IdentityHashMap;
import java.util.List;

/** The committed rows of every table at one moment. A database has one snapshot at a time. */
public final class Snapshot implements AutoCloseable {
  private final IdentityHashMap<RowStore, RowSnapshot> stores = new IdentityHashMap<>();

  private Snapshot() {}

  /**
   * Takes a snapshot while nothing writes. It copies only the pages that the open transactions have
   * changed, so as to leave their changes out.
   */
  public static Snapshot take(Catalog catalog, List<RowWriter> uncommitted) {
    Snapshot snapshot = new Snapshot();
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
