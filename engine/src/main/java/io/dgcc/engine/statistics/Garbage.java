package io.dgcc.engine.statistics;

import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.List;

/**
 * Follows how much space storage has freed, and decides which tables to compact and when. Only the
 * owner of the open commit touches it.
 */
public final class Garbage {
  private static final long LEAST_BYTES_TO_COMPACT = 1 << 20;

  /** A rollback frees space with no sweep, and a table that was in use needs another look. */
  private static final int CHANGES_PER_SURVEY = 10_000;

  private long changes;
  private long sweptBytes;
  private long compactions;

  public void changed(int count) {
    changes += count;
  }

  /** Notes that a sweep has freed old versions, and the rows and values that only they held. */
  public void swept(long bytes) {
    sweptBytes += bytes;
  }

  /** The tables that are mostly free space. It looks only once enough may have been freed. */
  public List<Table> tablesToCompact(Catalog catalog) {
    if (sweptBytes < LEAST_BYTES_TO_COMPACT && changes < CHANGES_PER_SURVEY) {
      return List.of();
    }
    changes = 0;
    sweptBytes = 0;
    return catalog.tables().values().stream().filter(Garbage::isSparse).toList();
  }

  private static boolean isSparse(Table table) {
    long freeBytes = table.rows().freeBytes();
    return freeBytes > LEAST_BYTES_TO_COMPACT && freeBytes > table.rows().sizeBytes() / 3 * 2;
  }

  public void compacted() {
    compactions++;
  }

  long compactions() {
    return compactions;
  }
}
