package io.dgcc.bench;

import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.workload.Dice;
import io.dgcc.bench.workload.Inserter;
import io.dgcc.bench.workload.Statements;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * The megabytes that an indexed table takes: when loaded; after each round in which half of its
 * rows are deleted, the rest updated and as many inserted; and after most are deleted.
 */
record Churn(Subject subject, int rows, int rounds) implements Jvm.Task<List<Double>> {
  private static final int COMPACTION_WAIT_SECONDS = 3;

  @Override
  public List<Double> call() throws SQLException, InterruptedException {
    List<Double> megabytes = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(subject.url("churn"))) {
      Statements sql = new Statements(connection);
      Dice dice = new Dice(6);
      sql.update("CREATE TABLE message (id INT PRIMARY KEY, topic VARCHAR(20), body VARCHAR(400))");
      sql.update("CREATE INDEX message_by_topic ON message (topic)");
      sql.expect(0, "SELECT COUNT(*) FROM message");
      double empty = Jvm.liveMegabytes();
      int next = 0;
      for (int round = 0; round <= rounds; round++) {
        sql.update("DELETE FROM message WHERE id < ?", next - rows / 2);
        sql.update(
            "UPDATE message SET body = LEFT(?, 20 + MOD(id * 7 + ?, 381))",
            dice.text(400, 400),
            round);
        try (Inserter message = new Inserter(connection, "message", 3)) {
          for (long count = sql.number("SELECT COUNT(*) FROM message"); count < rows; count++) {
            message.add(next++, dice.text(5, 20), dice.text(20, 400));
          }
        }
        megabytes.add(Jvm.liveMegabytes() - empty);
        System.err.println("churn, round " + round + " of " + rounds);
      }
      int deleted = sql.update("DELETE FROM message WHERE MOD(id, 10) <> 0");
      TimeUnit.SECONDS.sleep(COMPACTION_WAIT_SECONDS);
      sql.expect(rows - deleted, "SELECT COUNT(*) FROM message");
      megabytes.add(Jvm.liveMegabytes() - empty);
    }
    return megabytes;
  }
}
