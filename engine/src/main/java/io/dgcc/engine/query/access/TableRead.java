package io.dgcc.engine.query.access;

import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.Table;

/**
 * What a probe or scan reads.
 *
 * @param slot the place in {@link Frame#slots} that stands on each row
 * @param columns the column set that is read, with the index's own columns
 */
public record TableRead(Table table, Index index, int slot, long columns) {
  /** The table, the index and the columns of its first parts, for EXPLAIN. */
  String describe(int parts) {
    IndexSpec spec = table.describe(index);
    String name = table.spec().name().toString();
    if (spec == null) {
      return name;
    }
    String through = name + " by " + (index.isPrimary() ? "primary key" : "index " + spec.name());
    return parts == 0
        ? through
        : through + " (" + String.join(", ", spec.columns().subList(0, parts)) + ")";
  }
}
