package io.dgcc.driver.remote;

import io.dgcc.driver.backend.Expect;
import io.dgcc.driver.backend.ResultSink;
import io.dgcc.driver.backend.TextRunner;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Request;
import io.dgcc.storage.error.DbException;
import java.util.List;

/** Sends each text as it is given. */
final class RemoteText extends RemoteRunner implements TextRunner {
  RemoteText(RemoteBackend backend) {
    super(backend);
  }

  @Override
  public void run(String sql, Expect expect, ResultSink results) {
    Reply reply =
        exchange(
            Request.RUN, List.of(checked(sql)), out -> writeLimits(out.text(sql)).constant(expect));
    takeResults(reply, results);
    takeKeys(reply.checked());
  }

  @Override
  public long[] runBatch(List<String> texts, List<DbException> failures) {
    return runBatch(Request.BATCH, none -> {}, texts, Encoder::value, some -> some, failures);
  }
}
