package io.dgcc.bench.workload;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.bench.run.Caller;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Subject;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

final class WorkloadsTest {
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.8, 0.99})
  void keysFollowZipfsLaw(double theta) {
    int draws = 400_000;
    double[] shares = new double[50];
    Zipf zipf = new Zipf(shares.length, theta);
    Dice dice = new Dice(1);
    for (int i = 0; i < draws; i++) {
      shares[zipf.key(dice)] += 1.0 / draws;
    }
    Arrays.sort(shares);
    double sum =
        IntStream.rangeClosed(1, shares.length).mapToDouble(rank -> Math.pow(rank, -theta)).sum();
    for (int rank = 1; rank <= shares.length; rank++) {
      double expected = Math.pow(rank, -theta) / sum;
      assertEquals(expected, shares[shares.length - rank], expected * 0.06, "rank " + rank);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DGCC", "H2", "HSQLDB", "SQLITE"})
  void theBooksBalanceAcrossAnArchivedJournal(Product product) throws SQLException {
    Transfers transfers = new Transfers(10);
    try (Rig rig = new Rig(new Subject(product, "", null), transfers)) {
      for (int round = 1; round <= 3; round++) {
        transfers.archive(rig.session(0));
        Request request = new Request(0, 1, round, 9, 500L);
        Caller.ofStatements(rig.session(0), transfers).call(request);
        rig.committed().add(request);
        rig.check(transfers);
        assertEquals(1, rig.session(0).number("SELECT COUNT(*) FROM journal"));
      }
    }
  }
}
