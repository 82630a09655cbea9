package io.dgcc.storage.schema;

import com.google.common.collect.ImmutableList;
import java.util.List;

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

  public ForeignKey withName(String changed) {
    return new ForeignKey(changed, columns, parent, parentColumns, onDelete, onUpdate);
  }

  public ForeignKey withColumns(List<String> changed) {
    return new ForeignKey(
        name, ImmutableList.copyOf(changed), parent, parentColumns, onDelete, onUpdate);
  }

  public ForeignKey withParent(QualifiedName table, List<String> key) {
    return new ForeignKey(name, columns, table, ImmutableList.copyOf(key), onDelete, onUpdate);
  }

  /** What happens to the children of a parent key that goes away. */
  public enum Action {
    NO_ACTION,
    RESTRICT,
    CASCADE,
    SET_NULL,
    SET_DEFAULT;

    /** Whether the key may not go away while it has children. */
    public boolean refuses() {
      return this == NO_ACTION || this == RESTRICT;
    }

    public String sql() {
      return name().replace('_', ' ');
    }
  }
}
