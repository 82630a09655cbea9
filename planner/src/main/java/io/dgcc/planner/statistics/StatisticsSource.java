package io.dgcc.planner.statistics;

import io.dgcc.storage.table.Table;

/** A source of facts about tables. They may be wrong: they change a plan's speed, not its rows. */
public interface StatisticsSource {
  TableStatistics of(Table table);
}
