package io.dgcc.driver.statement;

import com.google.common.collect.Lists;
import io.dgcc.engine.program.Failures;
import io.dgcc.parser.ScriptSplitter;
import io.dgcc.session.Client;
import io.dgcc.session.Command;
import io.dgcc.storage.error.DbException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that is given its text each time. */
public final class PlainStatement extends BaseStatement implements TextExecution {
  public PlainStatement(Connection connection, Client client, CursorOptions options) {
    super(connection, client, options);
  }

  @Override
  public Results executeText(String sql, Expect expect, @Nullable KeyRequest request)
      throws SQLException {
    begin(request);
    try {
      List<ScriptSplitter.Part> parts = SqlString.split(sql);
      if (parts.isEmpty()) {
        ranNothing(expect);
      }
      for (int i = 0; i < parts.size(); i++) {
        try {
          run(Command.of(client, parts.get(i).text()), i == 0 ? expect : Expect.ANYTHING);
        } catch (RuntimeException | StackOverflowError e) {
          throw SqlString.locate(Failures.of(e), parts, i);
        }
      }
      return results;
    } catch (DbException e) {
      throw failed(e);
    }
  }

  @Override
  public void addBatch(String sql) throws SQLException {
    addToBatch(
        () -> Lists.transform(SqlString.split(sql), part -> Command.of(client, part.text())));
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {
    return runBatch(null);
  }
}
