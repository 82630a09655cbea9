package io.dgcc.storage.table;

/** Decides, when assertions are on, whether the running piece declared what it touches. */
public interface AccessGuard {
  /** The guard of a call that runs alone. */
  AccessGuard NONE = (table, slot, columns, write) -> true;

  /** The column set that only inserts and deletes write: every column, and the row's existence. */
  long WHOLE_ROW = -1;

  /** The member of a column set that stands for the row's existence, which every access reads. */
  long EXISTENCE = 1;

  /** How many columns have bits of their own in a column set. */
  int DISTINCT_COLUMNS = 63;

  boolean allows(Table table, int slot, long columns, boolean write);

  /** The column set of one column. In a wide table several share a bit, which only adds edges. */
  static long columnSet(int column) {
    return 2L << column % DISTINCT_COLUMNS;
  }
}
