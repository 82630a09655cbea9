package io.dgcc.server.backend;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a statement gave.
 *
 * @param counted whether the number of rows that are sent follows the tag
 * @param most how many rows to take, if they are borrowed from a cursor that goes on; else -1
 * @param sets rows whose columns could not be known before it ran, such as a procedure's result
 *     sets
 * @param replaceable whether one of those may take the place of the rows, if there are any
 */
public record Result(
    String tag,
    boolean counted,
    @Nullable Cursor rows,
    long most,
    List<Cursor> sets,
    boolean replaceable) {
  public static Result of(String tag) {
    return of(tag, false, null);
  }

  public static Result of(String tag, boolean counted, @Nullable Cursor rows) {
    return new Result(tag, counted, rows, -1, List.of(), false);
  }

  public boolean borrowed() {
    return most >= 0;
  }
}
