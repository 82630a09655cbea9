package io.dgcc.driver.remote;

import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Request;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.RowSource;
import io.dgcc.engine.result.Rows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rest of a result that a server streams. */
final class RemoteCursor implements RowSource {
  private final Line line;
  private final long id;
  private final List<ResultColumn> columns;
  private int fetchSize;
  private volatile boolean ended;

  RemoteCursor(Line line, long id, List<ResultColumn> columns, int fetchSize) {
    this.line = line;
    this.id = id;
    this.columns = columns;
    this.fetchSize = fetchSize;
  }

  @Override
  public List<@Nullable Object[]> fetch() {
    if (ended) {
      return List.of();
    }
    Rows rows =
        line.ask(Request.FETCH, out -> out.number(id).number(fetchSize))
            .take(Reply.Result.class)
            .rows();
    if (!rows.columns().equals(columns)) {
      throw Protocol.violation("a result changes its columns");
    }
    ended = rows.rows().isEmpty();
    return rows.rows();
  }

  @Override
  public void fetchSize(int rows) {
    fetchSize = rows;
  }

  @Override
  public void cancel() {
    if (!ended) {
      line.outbox.tell(Request.CANCEL_CURSOR, id);
    }
  }

  @Override
  public void close() {
    if (!ended) {
      ended = true;
      line.outbox.tell(Request.CLOSE_CURSOR, id);
    }
  }
}
