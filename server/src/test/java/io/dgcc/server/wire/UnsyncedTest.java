package io.dgcc.server.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.engine.journal.Commit;
import io.dgcc.engine.journal.Journal;
import io.dgcc.session.Database;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** While a commit is not on disk, no answer leaves that a crash could make untrue. */
class UnsyncedTest {
  /** A log whose disk takes as long as the test says. */
  private static final class Stalled implements Journal {
    private final List<Commit> waiting = new ArrayList<>();
    private boolean stalled = true;

    @Override
    public synchronized boolean append(Commit commit) {
      if (stalled && !(waiting.isEmpty() && commit.isEmpty())) {
        return waiting.add(commit);
      }
      return false;
    }

    synchronized int size() {
      return waiting.size();
    }

    synchronized void resume() {
      stalled = false;
      waiting.forEach(Commit::release);
    }
  }

  /** Whether a statement is answered, or else reaches the log to wait there. */
  private static boolean isAnswered(Peer peer, String sql, Stalled log) throws IOException {
    int before = log.size();
    peer.send("Q " + sql);
    while (log.size() == before && peer.socket.getInputStream().available() == 0) {
      LockSupport.parkNanos(100_000);
    }
    return log.size() == before && peer.untilReady().contains("Z T");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          UPDATE t SET n = n + 1 WHERE id = 1 | UPDATE t SET n = n + 5 WHERE id = 1 | true
          UPDATE t SET n = n + 1 WHERE id = 1 | INSERT INTO t VALUES (9, 0, 0, 0) | true
          UPDATE t SET n = n + 1 WHERE id = 1 | INSERT INTO history VALUES (1) | true
          UPDATE t SET n = 0 WHERE id = 2 | UPDATE t SET n = n + 5 WHERE id = 2 | false
          UPDATE t SET n = 0 WHERE id = 2 | UPDATE t SET n = n + 5 - 6 WHERE id = 2 | false
          INSERT INTO t VALUES (9, 0, 0, 0) | INSERT INTO t VALUES (8, 0, 0, 0), (9, 0, 0, 0) ON CONFLICT DO NOTHING | false
          UPDATE t SET id = 9 WHERE id = 1 | INSERT INTO t VALUES (1, 0, 0, 0) | false
          UPDATE t SET n = n + 1 WHERE id = 1 | UPDATE t SET n = n + 5 WHERE id = 1 AND n = 1 | false
          UPDATE t SET n = n + 1 WHERE id = 1 | UPDATE t SET n = 5 / n WHERE id = 1 | false
          UPDATE t SET n = n + 1 WHERE id = 1 | UPDATE t SET n = n + 5 WHERE id = 1 RETURNING n | false
          UPDATE t SET n = n + 1 WHERE id = 1 | INSERT INTO t SELECT 9, 0, 0, 0 FROM t WHERE id = 1 AND n = 1 | false
          UPDATE t SET flag = 1 WHERE id = 1 | UPDATE t SET n = n + 5 WHERE id = 1 AND flag = 1 | false
          UPDATE t SET funds = funds + 5 WHERE id = 1 | UPDATE t SET funds = funds - 5 WHERE id = 1 | false
          INSERT INTO t VALUES (9, 0, 0, 0) | UPDATE t SET n = n + 5 WHERE id = 9 | false
          DELETE FROM t WHERE id = 1 | UPDATE t SET n = n + 5 WHERE id = 1 | false
          DELETE FROM t WHERE id = 1 | INSERT INTO t VALUES (1, 0, 0, 0) | false
          CREATE TABLE fresh (n int) | INSERT INTO fresh VALUES (1) | false
          """)
  void aCountLeavesEarlyOnlyIfTheDurableDataGivesItToo(
      String unsynced, String statement, boolean early) throws Exception {
    for (String level : List.of("SERIALIZABLE", "READ COMMITTED")) {
      try (Running running = new Running();
          Peer first = running.peer();
          Peer second = running.peer()) {
        running.run(
            "CREATE TABLE t (id INT PRIMARY KEY, n INT, flag INT, funds INT CHECK (funds >= 0))",
            "CREATE TABLE history (n INT)",
            "INSERT INTO t VALUES (1, 0, 0, 0), (2, 2147483647, 0, 0)");
        Stalled log = new Stalled();
        running.owner.unwrap(Database.class).engine().journalTo(log);
        try {
          second.ask("Q BEGIN ISOLATION LEVEL " + level);
          assertEquals(false, isAnswered(first, unsynced, log));
          assertEquals(early, isAnswered(second, statement, log), level);
          if (early) {
            assertEquals(false, isAnswered(second, "SELECT n FROM t WHERE id = 1", log), level);
          }
        } finally {
          log.resume();
        }
      }
    }
  }
}
