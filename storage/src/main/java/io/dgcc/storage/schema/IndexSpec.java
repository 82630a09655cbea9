package io.dgcc.storage.schema;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An index, or the key constraint that it enforces.
 *
 * @param constraint the name of the constraint that owns the index: a primary key or unique
 *     constraint if the index is unique, and otherwise a foreign key
 */
public record IndexSpec(
    String name, ImmutableList<Part> parts, boolean unique, @Nullable String constraint) {

  /** One column of the key. */
  public record Part(String column, boolean descending) {}

  public ImmutableList<String> columns() {
    return parts.stream().map(Part::column).collect(ImmutableList.toImmutableList());
  }

  /** Whether this stands for a primary key or a unique constraint. */
  public boolean isKey() {
    return unique && constraint != null;
  }

  /** Whether the index starts with these columns, in any order. */
  public boolean startsWith(List<String> names) {
    return parts.size() >= names.size() && columns().subList(0, names.size()).containsAll(names);
  }
}
