package io.dgcc.storage.schema;

import com.google.common.collect.ImmutableList;
import org.jspecify.annotations.Nullable;

/**
 * An index, or the key constraint that it enforces.
 *
 * @param constraint the name of the primary key or unique constraint that owns the index
 */
public record IndexSpec(
    String name, ImmutableList<Part> parts, boolean unique, @Nullable String constraint) {

  /** One column of the key. */
  public record Part(String column, boolean descending) {}

  public ImmutableList<String> columns() {
    return parts.stream().map(Part::column).collect(ImmutableList.toImmutableList());
  }
}
