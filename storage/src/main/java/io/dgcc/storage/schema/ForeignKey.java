package io.dgcc.storage.schema;

import com.google.common.collect.ImmutableList;

/**
 * A foreign key. The parent has a unique index on exactly {@code parentColumns}, in any order, and
 * the child has an index that starts with {@code columns}, in any order.
 */
public record ForeignKey(
    String name,
    ImmutableList<String> columns,
    QualifiedName parent,
    ImmutableList<String> parentColumns,
    Action onDelete,
    Action onUpdate) {

  /** What happens to the children of a parent key that goes away. */
  public enum Action {
    RESTRICT,
    CASCADE,
    SET_NULL,
    SET_DEFAULT;

    public String sql() {
      return name().replace('_', ' ');
    }
  }
}
