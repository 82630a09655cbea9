package io.dgcc.recovery.record;

import com.google.common.collect.ImmutableBiMap;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.Catalog;
import org.jspecify.annotations.Nullable;

/** A sequence, or with {@code column} the counter behind an identity column of a table. */
public record CounterName(QualifiedName owner, @Nullable String column) {
  /** Every counter of a catalogue. */
  public static ImmutableBiMap<CounterName, Sequence> allOf(Catalog catalog) {
    ImmutableBiMap.Builder<CounterName, Sequence> counters = ImmutableBiMap.builder();
    catalog
        .sequences()
        .forEach((name, counter) -> counters.put(new CounterName(name, null), counter));
    catalog
        .tables()
        .forEach(
            (name, table) -> {
              for (Column column : table.spec().columns()) {
                if (column.identity() != null) {
                  counters.put(new CounterName(name, column.name()), column.identity().counter());
                }
              }
            });
    return counters.buildOrThrow();
  }
}
