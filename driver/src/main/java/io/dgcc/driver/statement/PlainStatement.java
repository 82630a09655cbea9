package io.dgcc.driver.statement;

import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.backend.Expect;
import io.dgcc.driver.backend.KeyRequest;
import io.dgcc.driver.backend.TextRunner;
import io.dgcc.storage.error.DbException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that is given its text each time. */
public final class PlainStatement extends BaseStatement<TextRunner, String>
    implements TextExecution {
  public PlainStatement(Connection connection, Backend backend, CursorOptions options) {
    super(connection, backend, backend.statement(), options);
  }

  @Override
  public Results executeText(String sql, Expect expect, @Nullable KeyRequest request)
      throws SQLException {
    begin(request);
    try {
      runner.run(sql, expect, results);
      return results;
    } catch (DbException e) {
      throw failed(e);
    }
  }

  @Override
  public void addBatch(String sql) throws SQLException {
    addToBatch(sql);
  }

  @Override
  long[] run(List<String> entries, List<DbException> failures) {
    return runner.runBatch(entries, failures);
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {
    return runBatch(null);
  }
}
