package io.dgcc.storage.schema;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An index, or the key constraint that it enforces.
 *
 * @param constraint the name of the constraint that owns the index: a primary key or unique
 *     constraint if the index is unique, and otherwise a foreign key
 * @param nulls which keys with a NULL in them a unique index takes more than once
 */
public record IndexSpec(
    String name,
    ImmutableList<Part> parts,
    boolean unique,
    @Nullable String constraint,
    Nulls nulls) {
  public IndexSpec(
      String name, ImmutableList<Part> parts, boolean unique, @Nullable String constraint) {
    this(name, parts, unique, constraint, Nulls.DISTINCT);
  }

  /** Which keys are never duplicates: those with any NULL, those that are all NULL, or none. */
  public enum Nulls {
    DISTINCT,
    ALL_DISTINCT,
    NOT_DISTINCT;

    /** Whether a key of this width, with so many NULLs, may be in a unique index only once. */
    public boolean constrains(int nullCount, int width) {
      return nullCount == 0 || this == NOT_DISTINCT || (this == ALL_DISTINCT && nullCount < width);
    }
  }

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

  public IndexSpec withParts(List<Part> changed) {
    return new IndexSpec(name, ImmutableList.copyOf(changed), unique, constraint, nulls);
  }
}
