package io.dgcc.server.remote;

import com.google.common.collect.ImmutableList;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.engine.call.Receipt;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.RowSource;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.SqlState;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A connection's streamed results. Its worker uses them; any thread may cancel one. */
final class Cursors {
  /** Each has a thread of the engine's. */
  private static final int MOST = 1_000;

  private record Cursor(ImmutableList<ResultColumn> columns, RowSource rows) {}

  private final Map<Long, Cursor> open = new ConcurrentHashMap<>();
  private final int limit;
  private long lastOfEarlier;
  private long lastId;

  Cursors(int limit) {
    this.limit = Math.min(limit, MOST);
  }

  /** Gives no id that an earlier session of the connection gave. */
  void beginGeneration(long generation) {
    lastOfEarlier = generation << Integer.SIZE;
    lastId = lastOfEarlier;
  }

  /** Keeps the rest of a result, if it has any, and returns its id. */
  long keep(Rows rows) {
    RowSource more = rows.more();
    if (more == null) {
      return Protocol.NONE;
    } else if (open.size() >= limit) {
      more.close();
      throw SqlState.LIMIT_EXCEEDED.error(
          "A connection to this server may stream " + limit + " results at once; close some");
    }
    open.put(++lastId, new Cursor(rows.columns(), more));
    return lastId;
  }

  /** The next rows. With none, the cursor closes. */
  Rows fetch(long id, int fetchSize) {
    Cursor cursor = open.get(id);
    if (cursor == null) {
      throw id <= lastOfEarlier
          ? Receipt.rowsLost()
          : SqlState.OBJECT_CLOSED.error("The result set is closed");
    }
    cursor.rows.fetchSize(fetchSize);
    List<@Nullable Object[]> rows = cursor.rows.fetch();
    if (rows.isEmpty()) {
      close(id);
    }
    return new Rows(cursor.columns, rows);
  }

  void cancel(long id) {
    Cursor cursor = open.get(id);
    if (cursor != null) {
      cursor.rows.cancel();
    }
  }

  void close(long id) {
    Cursor cursor = open.remove(id);
    if (cursor != null) {
      cursor.rows.close();
    }
  }
}
