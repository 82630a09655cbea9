package io.dgcc.engine.read;

import io.dgcc.storage.table.Table;
import io.dgcc.storage.version.Draft;
import java.util.function.ToLongFunction;

/** The changes of an open transaction, which its own reads see. */
public interface OwnWrites extends ToLongFunction<Table> {
  Draft draft();

  /** How many rows the transaction has added to a table, or taken from it. */
  @Override
  long applyAsLong(Table table);
}
