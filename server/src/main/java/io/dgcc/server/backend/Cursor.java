package io.dgcc.server.backend;

import io.dgcc.engine.call.Haste;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.RowSource;
import io.dgcc.engine.result.Rows;
import io.dgcc.server.format.RowWriter;
import io.dgcc.storage.error.SqlState;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A place in the rows of a result, which only moves forward. */
public final class Cursor {
  private static final int QUICK_ROWS = 1_000;

  private final List<ResultColumn> columns;
  private List<@Nullable Object[]> rows;
  private int next;
  private @Nullable RowSource more;
  private long position;

  public Cursor(Rows result) {
    columns = result.columns();
    rows = result.rows();
    more = result.more();
  }

  public Cursor(List<ResultColumn> columns, List<@Nullable Object[]> rows) {
    this.columns = columns;
    this.rows = rows;
  }

  public static Cursor ofRow(List<ResultColumn> columns, @Nullable Object[] row) {
    return new Cursor(columns, Collections.singletonList(row));
  }

  public List<ResultColumn> columns() {
    return columns;
  }

  /** The row of a result that must have exactly one. */
  public @Nullable Object[] onlyRow() {
    if (rows.size() != 1) {
      close();
      throw SqlState.SYNTAX_ERROR.error("An argument must be one value");
    }
    return rows.get(0);
  }

  /** How many rows have been passed. */
  public long position() {
    return position;
  }

  /**
   * Writes rows up to a position or to their end. Returns false if the client must first read some.
   */
  public boolean send(long until, RowWriter writer, Backend backend) {
    Outbox outbox = backend.outbox;
    for (int count = 1; position < until && hasRow(backend); count++) {
      if (!outbox.canSend()) {
        return false;
      } else if (count == QUICK_ROWS) {
        Haste.check();
      }
      writer.write(rows.get(next), outbox.front());
      next++;
      position++;
    }
    return true;
  }

  private boolean hasRow(Backend backend) {
    if (next == rows.size()) {
      RowSource source = more;
      if (source != null) {
        Haste.check();
        backend.cancelWith(source::cancel);
      }
      rows = source == null ? List.of() : source.fetch();
      next = 0;
      if (rows.isEmpty()) {
        close();
      }
    }
    return next < rows.size();
  }

  public void close() {
    if (more != null) {
      more.close();
      more = null;
    }
    rows = List.of();
    next = 0;
  }
}
