package io.dgcc.engine.result;

import com.google.common.collect.ImmutableList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a query as they were when it ran, and how many of them have been fetched. */
public final class OpenCursor {
  private final ImmutableList<ResultColumn> columns;
  private final List<@Nullable Object[]> rows;
  private int fetched;
  private boolean open = true;

  public OpenCursor(ImmutableList<ResultColumn> columns, List<@Nullable Object[]> rows) {
    this.columns = columns;
    this.rows = rows;
  }

  /** The next row, or null after the last. */
  public @Nullable Object @Nullable [] fetch() {
    return fetched < rows.size() ? rows.get(fetched++) : null;
  }

  public Rows remaining() {
    return new Rows(columns, fetched == 0 ? rows : rows.subList(fetched, rows.size()));
  }

  public boolean isOpen() {
    return open;
  }

  public void close() {
    open = false;
  }
}
