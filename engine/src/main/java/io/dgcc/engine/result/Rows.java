package io.dgcc.engine.result;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A result set.
 *
 * @param more gives what follows {@code rows}, and must be closed; null if they are all
 */
public record Rows(
    ImmutableList<ResultColumn> columns, List<@Nullable Object[]> rows, @Nullable RowSource more) {
  public Rows(ImmutableList<ResultColumn> columns, List<@Nullable Object[]> rows) {
    this(columns, rows, null);
  }
}
