package io.dgcc.storage.schema;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table as declared.
 *
 * @param indexes every index but the primary key's
 */
public record TableSpec(
    QualifiedName name,
    ImmutableList<Column> columns,
    @Nullable IndexSpec primaryKey,
    ImmutableList<IndexSpec> indexes,
    ImmutableList<Check> checks,
    ImmutableList<ForeignKey> foreignKeys,
    @Nullable String comment) {

  /** A CHECK constraint. */
  public record Check(String name, String sql) {}

  /** The place of a column, from 0, or -1 if the table has none of that name. */
  public int indexOf(String column) {
    return Iterables.indexOf(columns, candidate -> candidate.name().equals(column));
  }

  public int[] indexesOf(List<String> names) {
    return names.stream().mapToInt(this::indexOf).toArray();
  }
}
