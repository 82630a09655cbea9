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
 */
public record SystemTable(
    QualifiedName name,
    ImmutableList<Column> columns,
    boolean live,
    Function<Frame, List<@Nullable Object[]>> rows) {
  /** A table whose rows do not depend on the call that reads them. */
  public SystemTable(
      QualifiedName name,
      ImmutableList<Column> columns,
      boolean live,
      Supplier<List<@Nullable Object[]>> rows) {
    this(name, columns, live, frame -> rows.get());
  }
}
