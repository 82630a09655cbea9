package io.dgcc.recovery.record;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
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

  /** The name of a counter, or null if it is not in the catalogue. */
  public static @Nullable CounterName of(Sequence counter, Catalog catalog) {
    QualifiedName owner = catalog.ownerOf(counter);
    if (owner == null) {
      return null;
    } else if (counter.equals(catalog.sequences().get(owner))) {
      return new CounterName(owner, null);
    }
    return requireNonNull(catalog.tables().get(owner)).spec().columns().stream()
        .filter(next -> next.identity() != null && next.identity().counter().equals(counter))
        .map(next -> new CounterName(owner, next.name()))
        .findFirst()
        .orElseThrow();
  }

  /** Every counter of a catalogue. */
  public static ImmutableMap<CounterName, Sequence> allOf(Catalog catalog) {
    ImmutableMap.Builder<CounterName, Sequence> counters = ImmutableMap.builder();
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
    return counters.build();
  }
}
