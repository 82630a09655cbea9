package io.dgcc.planner.scope;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A table that is computed when it is read.
 *
 * @param live whether its rows depend on more than the catalogue, so that no routine may read it
 * @param keys the ways to find one object's rows without making the rest, the narrowest first
 */
public record SystemTable(
    QualifiedName name,
    ImmutableList<Column> columns,
    boolean live,
    Function<Frame, List<@Nullable Object[]>> rows,
    ImmutableList<Key> keys) {
  /** Two columns of text that name an object. */
  public record Key(int schemaColumn, int nameColumn, Search search) {}

  /** Finds at least the rows that have a name, in one schema or in any. */
  public interface Search {
    List<@Nullable Object[]> rows(@Nullable String schema, String name);
  }

  public SystemTable(
      QualifiedName name,
      ImmutableList<Column> columns,
      boolean live,
      Function<Frame, List<@Nullable Object[]>> rows) {
    this(name, columns, live, rows, ImmutableList.of());
  }

  /** A table whose rows do not depend on the call that reads them. */
  public SystemTable(
      QualifiedName name,
      ImmutableList<Column> columns,
      boolean live,
      Supplier<List<@Nullable Object[]>> rows) {
    this(name, columns, live, frame -> rows.get());
  }
}
