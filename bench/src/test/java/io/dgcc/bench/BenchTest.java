package io.dgcc.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.bench.run.Job;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Measurement;
import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Timing;
import io.dgcc.bench.run.Trial;
import io.dgcc.bench.run.Turns;
import io.dgcc.bench.tatp.Tatp;
import io.dgcc.bench.workload.FewAccounts;
import io.dgcc.bench.workload.SmallBank;
import io.dgcc.bench.workload.Transfers;
import io.dgcc.bench.workload.Workload;
import io.dgcc.bench.workload.Ycsb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The benchmark's own machinery, at a size that measures nothing. */
final class BenchTest {
  private static final Timing BLINK = new Timing(0.02, 0.02, 2);

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "DUCKDB")
  void everyModeKeepsTheInvariants(Product product) throws SQLException {
    Options options = new Options();
    options.clients = List.of(3);
    for (Workload workload :
        List.of(
            new Transfers(100),
            new FewAccounts(10),
            new SmallBank(100),
            new Tatp(100),
            new Ycsb(1_000, 0.8, 0.5))) {
      List<Trial> trials = options.trials(product);
      List<Measurement> results =
          new Job(options.subject(product, null), List.of(workload), trials, BLINK, 64).call();
      assertEquals(trials, results.stream().map(Measurement::trial).toList());
    }
  }

  static Stream<Arguments> damage() {
    return Stream.of(
        Arguments.of(new FewAccounts(10), "UPDATE account SET balance = balance - 1 WHERE id = 3"),
        Arguments.of(
            new Transfers(10), "UPDATE account SET balance = balance + 1 - 2 * id WHERE id < 2"),
        Arguments.of(
            new Transfers(10),
            "UPDATE account SET balance = balance + 7 - 2 * id WHERE id IN (3, 4)"),
        Arguments.of(new Transfers(10), "INSERT INTO journal VALUES (1, 0, 0, 0, 0)"),
        Arguments.of(new SmallBank(100), "UPDATE checking SET balance = 0 WHERE customer = 3"),
        Arguments.of(new Tatp(100), "DELETE FROM call_forwarding WHERE s_id < 9"),
        Arguments.of(new Tatp(100), "DELETE FROM special_facility WHERE s_id < 9"),
        Arguments.of(new Tatp(100), "UPDATE subscriber SET vlr_location = 5004 WHERE s_id = 3"));
  }

  @ParameterizedTest
  @MethodSource("damage")
  void noticesBrokenInvariants(Workload workload, String damage) throws SQLException {
    try (Rig rig = new Rig(new Subject(Product.DGCC, "", null), workload)) {
      rig.check(workload);
      rig.session(0).update(damage);
      assertThrows(IllegalStateException.class, () -> rig.check(workload));
    }
  }

  @Test
  void twoJvmsTakeTurnsAndEachKeepsItsResults() throws IOException, InterruptedException {
    Jvm jvm = new Jvm(List.of("-XX:TieredStopAtLevel=1"));
    List<List<Measurement>> results =
        Turns.run(List.of(player(jvm, Product.H2, ""), player(jvm, Product.HSQLDB, "")));
    assertEquals(
        List.of(Product.H2, Product.HSQLDB),
        results.stream().map(each -> each.get(0).subject().product()).toList());
    assertThrows(
        IOException.class,
        () -> Turns.run(List.of(player(jvm, Product.H2, ""), player(jvm, Product.H2, ";X=1"))));
  }

  private static Turns.Player player(Jvm jvm, Product product, String settings) {
    List<Trial> trials = List.of(new Trial(Mode.STATEMENTS, 1, 0));
    Job job =
        new Job(
            new Subject(product, settings, null), List.of(new Transfers(10)), trials, BLINK, 64);
    return new Turns.Player(product.toString(), jvm, job);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pom.xml", "missing.jar", "src"})
  void refusesWhatIsNoBuild(String jar) {
    assertEquals(2, Bench.run("--against", jar));
  }

  @Test
  void sweepsAndSimulatesInOtherJvms(@org.junit.jupiter.api.io.TempDir Path output)
      throws IOException {
    assertEquals(
        0,
        Bench.run(
            "paper",
            "--part=threads,graphs",
            "--threads=1,3",
            "--theta=0.8",
            "--window=256",
            "-w=ycsb",
            "--scale=0.01",
            "-s=0.01",
            "--warmup=0",
            "--jvm=-Xmx1g",
            "--out=" + output));
    assertTrue(Files.readAllLines(output.resolve("graphs.csv")).get(1).startsWith("ycsb,"));
    assertEquals(1 + 3, Files.readAllLines(output.resolve("cores.csv")).size());
    assertEquals(1 + 2 * 4, Files.readAllLines(output.resolve("threads-ycsb.csv")).size());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--seconds=0",
        "--seconds=NaN",
        "--clients=0",
        "--threads=31",
        "--theta=1",
        "--theta=NaN",
        "--workload=tpce",
        "--part=heap",
        "--system=duckdb",
        "--against=pom.xml",
        "nonsense"
      })
  void refusesBadOptions(String option) {
    assertEquals(2, Bench.run("paper", option));
  }
}
