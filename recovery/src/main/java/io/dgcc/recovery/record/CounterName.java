package io.dgcc.recovery.record;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableBiMap;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import org.jspecify.annotations.Nullable;

/** A sequence, or with {@code column} the counter behind an identity column of a table. */
public record CounterName(QualifiedName owner, @Nullable String column) {
  /** The counter that has this name. */
  public Sequence in(Catalog catalog) {
    if (column == null) {
      return requireNonNull(catalog.sequences().get(owner), () -> "there is no sequence " + owner);
    }
    TableSpec table =
        requireNonNull(catalog.tables().get(owner), () -> "there is no table " + owner).spec();
    return requireNonNull(
            table.columns().get(table.indexOf(column)).identity(),
            () -> column + " is no identity column")
        .counter();
  }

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
