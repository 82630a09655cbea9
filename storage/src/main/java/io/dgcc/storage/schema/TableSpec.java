package io.dgcc.storage.schema;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table as declared.
 *
 * @param indexes every index but the primary key's
 * @param remarks the comments on its indexes and constraints
 */
public record TableSpec(
    QualifiedName name,
    ImmutableList<Column> columns,
    @Nullable IndexSpec primaryKey,
    ImmutableList<IndexSpec> indexes,
    ImmutableList<Check> checks,
    ImmutableList<ForeignKey> foreignKeys,
    @Nullable String comment,
    ImmutableMap<Member, String> remarks) {

  public TableSpec(
      QualifiedName name,
      ImmutableList<Column> columns,
      @Nullable IndexSpec primaryKey,
      ImmutableList<IndexSpec> indexes,
      ImmutableList<Check> checks,
      ImmutableList<ForeignKey> foreignKeys,
      @Nullable String comment) {
    this(name, columns, primaryKey, indexes, checks, foreignKeys, comment, ImmutableMap.of());
  }

  /** A CHECK constraint. */
  public record Check(String name, String sql) {}

  /** The name of a constraint or of an index. Each kind has its own names in a schema. */
  public record Member(boolean constraint, String name) {}

  /** The place of a column, from 0, or -1 if the table has none of that name. */
  public int indexOf(String column) {
    return Iterables.indexOf(columns, candidate -> candidate.name().equals(column));
  }

  public int[] indexesOf(List<String> names) {
    return names.stream().mapToInt(this::indexOf).toArray();
  }

  /** The primary key's index, if there is one, and then the others. */
  public ImmutableList<IndexSpec> allIndexes() {
    return primaryKey == null
        ? indexes
        : ImmutableList.<IndexSpec>builder().add(primaryKey).addAll(indexes).build();
  }

  /** The index of the primary key or unique constraint on just these columns, in any order. */
  public @Nullable IndexSpec keyOn(List<String> names) {
    return allIndexes().stream()
        .filter(
            index ->
                index.isKey()
                    && index.parts().size() == names.size()
                    && names.containsAll(index.columns()))
        .findFirst()
        .orElse(null);
  }
}
