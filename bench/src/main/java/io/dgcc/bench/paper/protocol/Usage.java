package io.dgcc.bench.paper.protocol;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.program.Interruption;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * What the procedures do to each table, which spares a protocol the work that a hand-tuned one
 * would skip: a column that nobody updates, or a table with no inserts and deletes, needs no
 * control.
 *
 * <p>It is learned as calls run. A call that does something new leaves a lesson and is retried, and
 * lessons are applied only while no transaction runs.
 */
final class Usage {
  static final int UNSEARCHED = -1;
  static final int WHOLE_KEY = Integer.MAX_VALUE;

  /** One table's use. Its columns are the sites from {@code firstSite} on. */
  static final class OfTable {
    final int firstSite;
    final boolean[] updated;
    boolean rowsComeAndGo;

    OfTable(int firstSite, int width) {
      this.firstSite = firstSite;
      updated = new boolean[width];
    }
  }

  /** One index's use. Keys that agree in their first {@code prefixBytes} share a granule. */
  static final class OfIndex {
    final OfTable table;
    final int site;
    int prefixBytes;

    OfIndex(OfTable table, int site, int prefixBytes) {
      this.table = table;
      this.site = site;
      this.prefixBytes = prefixBytes;
    }
  }

  final Catalog catalog;
  private final IdentityHashMap<Table, OfTable> tables = new IdentityHashMap<>();
  private final IdentityHashMap<Index, OfIndex> indexes = new IdentityHashMap<>();
  private final List<Runnable> lessons = new ArrayList<>();
  private volatile boolean outdated;
  private int siteCount;

  Usage(Catalog catalog) {
    this.catalog = catalog;
    for (Table table : catalog.tables().values()) {
      OfTable use = new OfTable(siteCount, table.rows().width());
      tables.put(table, use);
      siteCount += table.rows().width();
      for (Index index : table.indexes()) {
        boolean checksDuplicates = index.isUnique() && table.describe(index) != null;
        indexes.put(
            index, new OfIndex(use, siteCount++, checksDuplicates ? WHOLE_KEY : UNSEARCHED));
      }
    }
  }

  OfTable of(Table table) {
    return requireNonNull(tables.get(table));
  }

  OfIndex of(Index index) {
    return requireNonNull(indexes.get(index));
  }

  /** The number of columns and indexes. */
  int siteCount() {
    return siteCount;
  }

  /** Returns what the call must throw. */
  synchronized Interruption learn(Runnable lesson) {
    lessons.add(lesson);
    outdated = true;
    return new Abort();
  }

  boolean isOutdated() {
    return outdated;
  }

  synchronized void update() {
    lessons.forEach(Runnable::run);
    lessons.clear();
    outdated = false;
  }
}
