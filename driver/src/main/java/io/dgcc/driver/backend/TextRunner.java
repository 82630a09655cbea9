package io.dgcc.driver.backend;

import io.dgcc.storage.error.DbException;
import java.util.List;

/** Runs a statement that is given its text each time. */
public interface TextRunner extends StatementRunner {
  /** Runs the statements in a text, of which the first must give what is expected. */
  void run(String sql, Expect expect, ResultSink results);

  /** Returns JDBC's count for each text, and lists the first failures. */
  long[] runBatch(List<String> texts, List<DbException> failures);
}
