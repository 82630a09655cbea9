package io.dgcc.engine.program;

import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Prefetcher;
import java.util.List;

/** Fetches the rows that calls' arguments name, just before the calls run serially. */
public final class Lookahead {
  /** Fewer waits than this gain too little from overlapping. */
  private static final int FEWEST_ROWS = 4;

  private static final int ENOUGH_ROWS = 32;
  private static final int MOST_CALLS = 16;

  /** How often the arrays are replaced: storing references in old ones is slow. */
  private static final int FETCHES_PER_RENEWAL = 1_024;

  private final int compileAfter;
  private KeyBinder binder;
  private Prefetcher prefetcher = new Prefetcher();
  private int fetches;

  public Lookahead(int compileAfter) {
    this.compileAfter = compileAfter;
    binder = new KeyBinder(new BoundKeys(0), compileAfter);
  }

  /** Fetches for a call that runs by itself. */
  public void fetch(Invocation call, Catalog catalog) {
    if (add(call, catalog, FEWEST_ROWS) > 0) {
      fetchAdded();
    }
  }

  /** Fetches for the next few calls, and returns where those end. */
  public int fetch(List<? extends Invocation> calls, int from, int to, Catalog catalog) {
    int end = from;
    int rows = 0;
    while (end < Math.min(to, from + MOST_CALLS) && rows < ENOUGH_ROWS) {
      rows += add(calls.get(end++), catalog, 1);
    }
    if (rows > 0) {
      fetchAdded();
    }
    return end;
  }

  private int add(Invocation call, Catalog catalog, int fewestRows) {
    // A plan for an older catalogue would fetch from tables that are gone, and keep them alive.
    Chopping chopping = call.isResolvedFor(catalog) ? call.program().chopping() : null;
    if (chopping == null || !chopping.mayGainFromLookahead()) {
      return 0;
    }
    binder.keys.truncate(0);
    try {
      binder.bind(call, chopping);
    } catch (OutOfMemoryError metAgainInsideTheCall) {
      return 0;
    }
    int rows = binder.keys.addRows(0, binder.keys.size(), prefetcher);
    if (rows < fewestRows) {
      chopping.gainedNothingFromLookahead();
    }
    return rows;
  }

  private void fetchAdded() {
    prefetcher.fetch();
    if (++fetches % FETCHES_PER_RENEWAL == 0) {
      forget();
    }
  }

  /** Lets go of the plans and tables that were last used. */
  public void forget() {
    binder = new KeyBinder(new BoundKeys(0), compileAfter);
    prefetcher = new Prefetcher();
  }
}
