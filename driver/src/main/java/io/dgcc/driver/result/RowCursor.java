package io.dgcc.driver.result;

import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.error.SelfWrapper;
import io.dgcc.engine.result.RowSource;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result set's place among its rows. It holds them all, unless they are streamed. */
abstract class RowCursor implements ResultSet, SelfWrapper {
  private final @Nullable ResultSource source;
  private final long epoch;
  private final int type;

  /** The rows at hand, which follow {@code passed} that were let go. */
  private List<@Nullable Object[]> rows;

  private long passed;
  private volatile @Nullable RowSource more;

  /** From 1; 0 is before the first row, and one more than the size is after the last. */
  private long place;

  private @Nullable Object @Nullable [] row;
  private boolean closed;
  private int fetchSize;
  private int fetchDirection = FETCH_FORWARD;

  RowCursor(Rows rows, @Nullable ResultSource source, int type) {
    this.rows = rows.rows();
    this.more = rows.more();
    this.source = source;
    this.epoch = source == null ? 0 : source.epoch();
    this.type = type;
  }

  final List<@Nullable Object[]> rowsAtHand() {
    return rows;
  }

  final void checkOpen() throws SQLException {
    if (isClosed()) {
      throw Errors.closed("result set");
    }
  }

  final @Nullable Object[] row() throws SQLException {
    checkOpen();
    if (row == null) {
      throw Errors.of(
          SqlState.NO_DATA,
          place == 0
              ? "The result set is before its first row; call next()"
              : "The result set has no more rows");
    }
    return row;
  }

  @CanIgnoreReturnValue
  private boolean moveTo(long target) throws SQLException {
    row = null;
    fetchIfBeyond(target);
    place = Math.max(0, Math.min(target, size() + 1));
    row = place > passed && place <= size() ? rows.get((int) (place - passed - 1)) : null;
    return row != null;
  }

  /** The rows so far, which are all unless more may be fetched. */
  private long size() {
    return passed + rows.size();
  }

  private void fetchIfBeyond(long target) throws SQLException {
    RowSource streamed = more;
    if (streamed == null || target <= size()) {
      return;
    }
    try {
      List<@Nullable Object[]> fetched = streamed.fetch();
      if (fetched.isEmpty()) {
        more = null;
      } else {
        passed = size();
        rows = fetched;
      }
    } catch (DbException e) {
      throw Errors.of(e);
    }
  }

  /** Stops a streamed query. Any thread may ask. */
  public final void cancel() {
    RowSource streamed = more;
    if (streamed != null) {
      streamed.cancel();
    }
  }

  @CanIgnoreReturnValue
  private boolean scrollTo(long target) throws SQLException {
    checkScrollable();
    return moveTo(target);
  }

  private void checkScrollable() throws SQLException {
    if (getType() == TYPE_FORWARD_ONLY) {
      throw Errors.of(
          SqlState.NOT_SCROLLABLE,
          "The result set is forward only; ask for TYPE_SCROLL_INSENSITIVE");
    }
  }

  @Override
  public boolean next() throws SQLException {
    checkOpen();
    return moveTo(place + 1L);
  }

  @Override
  public boolean previous() throws SQLException {
    return scrollTo(place - 1);
  }

  @Override
  public boolean first() throws SQLException {
    return scrollTo(1);
  }

  @Override
  public boolean last() throws SQLException {
    return scrollTo(size());
  }

  @Override
  public void beforeFirst() throws SQLException {
    scrollTo(0);
  }

  @Override
  public void afterLast() throws SQLException {
    scrollTo(size() + 1);
  }

  @Override
  public boolean absolute(int target) throws SQLException {
    return scrollTo(target < 0 ? size() + 1 + target : target);
  }

  @Override
  public boolean relative(int distance) throws SQLException {
    return scrollTo(place + distance);
  }

  @Override
  public boolean isBeforeFirst() throws SQLException {
    checkOpen();
    return size() > 0 && place == 0;
  }

  @Override
  public boolean isAfterLast() throws SQLException {
    checkOpen();
    return size() > 0 && place > size();
  }

  @Override
  public boolean isFirst() throws SQLException {
    return getRow() == 1;
  }

  @Override
  public boolean isLast() throws SQLException {
    checkOpen();
    if (row == null) {
      return false;
    }
    fetchIfBeyond(place + 1);
    return place == size();
  }

  @Override
  public int getRow() throws SQLException {
    checkOpen();
    return row == null ? 0 : Ints.saturatedCast(place);
  }

  @Override
  public int getType() throws SQLException {
    checkOpen();
    return type;
  }

  @Override
  public int getConcurrency() throws SQLException {
    checkOpen();
    return CONCUR_READ_ONLY;
  }

  @Override
  public int getHoldability() throws SQLException {
    checkOpen();
    return source == null ? HOLD_CURSORS_OVER_COMMIT : source.getResultSetHoldability();
  }

  @Override
  public int getFetchDirection() throws SQLException {
    checkOpen();
    return fetchDirection;
  }

  @Override
  public void setFetchDirection(int direction) throws SQLException {
    checkOpen();
    JdbcResultSet.checkFetchDirection(direction);
    if (direction != FETCH_FORWARD) {
      checkScrollable();
    }
    fetchDirection = direction;
  }

  @Override
  public int getFetchSize() throws SQLException {
    checkOpen();
    return fetchSize;
  }

  @Override
  public void setFetchSize(int count) throws SQLException {
    checkOpen();
    Errors.checkNotNegative("fetch size", count);
    fetchSize = count;
    RowSource streamed = more;
    if (streamed != null) {
      streamed.fetchSize(count);
    }
  }

  @Override
  public boolean rowUpdated() throws SQLException {
    checkOpen();
    return false;
  }

  @Override
  public boolean rowInserted() throws SQLException {
    return rowUpdated();
  }

  @Override
  public boolean rowDeleted() throws SQLException {
    return rowUpdated();
  }

  @Override
  public String getCursorName() throws SQLException {
    throw Errors.unsupported("A named cursor");
  }

  @Override
  public @Nullable Statement getStatement() throws SQLException {
    checkOpen();
    return source;
  }

  @Override
  public @Nullable SQLWarning getWarnings() throws SQLException {
    checkOpen();
    return null;
  }

  @Override
  public void clearWarnings() throws SQLException {
    checkOpen();
  }

  @Override
  public boolean isClosed() throws SQLException {
    return closed || (source != null && (source.isClosed() || source.epoch() != epoch));
  }

  @Override
  public void close() throws SQLException {
    if (!closed) {
      discard();
      if (source != null) {
        source.resultClosed();
      }
    }
  }

  /** Closes the result set without telling its statement. */
  public final void discard() {
    closed = true;
    RowSource streamed = more;
    if (streamed != null) {
      streamed.close();
      more = null;
    }
    rows = List.of();
    row = null;
  }
}
