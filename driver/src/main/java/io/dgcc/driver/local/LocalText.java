package io.dgcc.driver.local;

import com.google.common.collect.Lists;
import io.dgcc.driver.backend.Expect;
import io.dgcc.driver.backend.ResultSink;
import io.dgcc.driver.backend.TextRunner;
import io.dgcc.engine.program.Failures;
import io.dgcc.parser.ScriptSplitter;
import io.dgcc.session.Client;
import io.dgcc.session.Command;
import io.dgcc.storage.error.DbException;
import java.util.List;

/** Plans each text as it is given. */
final class LocalText extends LocalRunner implements TextRunner {
  LocalText(Client client) {
    super(client);
  }

  @Override
  public void run(String sql, Expect expect, ResultSink results) {
    List<ScriptSplitter.Part> parts = SqlString.split(sql);
    if (parts.isEmpty()) {
      ranNothing(expect, results);
    }
    for (int i = 0; i < parts.size(); i++) {
      try {
        run(Command.of(client, parts.get(i).text()), i == 0 ? expect : Expect.ANYTHING, results);
      } catch (RuntimeException | StackOverflowError e) {
        throw SqlString.locate(Failures.of(e), parts, i);
      }
    }
  }

  @Override
  public long[] runBatch(List<String> texts, List<DbException> failures) {
    return runBatch(
        texts.size(),
        i ->
            Lists.transform(SqlString.split(texts.get(i)), part -> Command.of(client, part.text())),
        failures);
  }
}
