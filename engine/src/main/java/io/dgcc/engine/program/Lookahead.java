package io.dgcc.engine.program;

import io.dgcc.storage.error.Limits;
import io.dgcc.storage.table.Prefetcher;
import io.dgcc.storage.table.Table;

/** Fetches the rows that a call's arguments name, just before the call runs serially. */
public final class Lookahead extends KeyWalk {
  private static final int FEWEST_ROWS = 4;

  private final long[] hashes = new long[Limits.INDEX_COLUMNS];
  private final Prefetcher prefetcher = new Prefetcher();
  private int rows;

  public void fetchFor(Invocation call) {
    Chopping chopping = call.program().chopping();
    if (chopping != null && chopping.mayGainFromLookahead()) {
      rows = 0;
      walk(call, chopping);
      prefetcher.fetch();
      if (rows < FEWEST_ROWS) {
        chopping.gainedNothingFromLookahead();
      }
    }
  }

  @Override
  public void key(KeyTemplate template) {
    Table table = template.rowOf;
    if (table != null
        && table.rows().isLarge()
        && template.bind(frame(), hashes, 0) == template.depth()) {
      rows++;
      prefetcher.add(table, hashes[template.depth() - 1], template.reads);
      if (prefetcher.isFull()) {
        prefetcher.fetch();
      }
    }
  }
}
