package io.dgcc.server.backend;

import io.dgcc.engine.result.ResultColumn;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.format.Formats;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement with its arguments, and then the rest of its result. SQL calls it a cursor. */
public final class Portal {
  /**
   * What is to run.
   *
   * @param prepared null in a simple query
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Request(
      @Nullable PgStatement text,
      @Nullable ParsedStatement prepared,
      Operation operation,
      @Nullable Object[] arguments) {}

  public final Formats formats;

  /** Null once it has begun. */
  public @Nullable Request request;

  /** The columns as the client knows them. */
  public @Nullable List<ResultColumn> columns;

  /** Whether a Describe waits for the result to tell the columns. */
  public boolean owesDescription;

  public Result result = Result.of("");

  final int sizeBytes;

  /** Whether it outlives its transaction, and whether it has already. */
  boolean holdable;

  boolean held;

  public Portal(Request request, Formats formats, int sizeBytes) {
    this.request = request;
    this.formats = formats;
    this.sizeBytes = sizeBytes;
    columns = request.prepared == null ? null : request.prepared.columns();
  }

  /** A cursor over rows that are there already. */
  public Portal(Cursor rows, boolean holdable) {
    formats = Formats.TEXT;
    sizeBytes = 0;
    columns = rows.columns();
    result = Result.of("SELECT", true, rows);
    this.holdable = holdable;
  }

  void close() {
    Cursor rows = result.rows();
    if (rows != null && !result.borrowed()) {
      rows.close();
    }
  }
}
