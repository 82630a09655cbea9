package io.dgcc.planner.statistics;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.dgcc.storage.table.Table;

/** Statistics from samples of the data. A table's sample lasts as long as some plan rests on it. */
public final class Samples implements StatisticsSource {
  private final Cache<Table, TableStatistics> samples =
      CacheBuilder.newBuilder().concurrencyLevel(1).weakKeys().weakValues().build();

  @Override
  public TableStatistics of(Table table) {
    return samples.asMap().computeIfAbsent(table, TableSample::new);
  }
}
