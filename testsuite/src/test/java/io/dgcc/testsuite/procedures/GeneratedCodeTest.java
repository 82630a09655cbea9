package io.dgcc.testsuite.procedures;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.testsuite.batches.Sql;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Generated code must give exactly what the interpreter gives, which other tests compare with H2
 * and HSQLDB.
 */
class GeneratedCodeTest {
  private static final long FIRST_SEED = Long.getLong("seed", 1);
  private static final int SEEDS = Integer.getInteger("seeds", 8);
  private static final int PROCEDURES = 15;
  private static final int CALLS = 40;

  private record Request(int procedure, List<Object> arguments) {}

  @TempDir Path directory;

  @Test
  void randomProceduresGiveTheSameAnswersDataAndLog() throws Exception {
    long successes = 0;
    for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      RandomRoutine random = new RandomRoutine(new Random(seed));
      List<String> procedures =
          IntStream.range(0, PROCEDURES).mapToObj(i -> random.procedure("p" + i)).toList();
      List<Request> requests =
          IntStream.range(0, PROCEDURES * CALLS)
              .mapToObj(i -> new Request(i % PROCEDURES, Arrays.asList(random.arguments())))
              .toList();
      List<String> expected = run(seed, "execution=serial;compileAfter=-1", procedures, requests);
      successes += expected.stream().filter(answer -> answer.startsWith("gave")).count();
      for (String settings :
          List.of(
              "execution=serial;compileAfter=0",
              "execution=pieces;maxBatch=5;compileAfter=0",
              "execution=calls;maxBatch=5;compileAfter=0")) {
        long classes = ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount();
        List<String> actual = run(seed, settings, procedures, requests);
        assertTrue(
            ManagementFactory.getClassLoadingMXBean().getTotalLoadedClassCount()
                >= classes + PROCEDURES,
            "too little code was generated");
        for (int i = 0; i < expected.size(); i++) {
          String what =
              i < requests.size()
                  ? requests.get(i) + " of " + procedures.get(i % PROCEDURES)
                  : "the tables";
          assertEquals(
              expected.get(i),
              actual.get(i),
              "-Dseeds=1 -Dseed=%d, with %s: %s".formatted(seed, settings, what));
        }
      }
    }
    assertTrue(
        successes > SEEDS * PROCEDURES * CALLS / 4, "only " + successes + " calls succeeded");
  }

  /**
   * Each call's answer, then the tables. The interpreter must reach the same by replaying the log.
   */
  private List<String> run(
      long seed, String settings, List<String> procedures, List<Request> requests)
      throws Exception {
    Path live = Files.createTempDirectory(directory, "live");
    Path copy = Files.createTempDirectory(directory, "copy");
    List<String> outcome;
    try (Connection connection =
        DriverManager.getConnection("jdbc:dgcc:file:" + live + ";" + settings)) {
      Sql.execute(connection, RandomRoutine.SCHEMA.toArray(new String[0]));
      Sql.execute(connection, procedures.toArray(new String[0]));
      outcome = answers(connection.unwrap(DgccConnection.class), requests);
      outcome.add(tables(connection));
      try (Stream<Path> files = Files.list(live)) {
        for (Path file : files.toList()) {
          Files.copy(file, copy.resolve(file.getFileName()));
        }
      }
    }
    try (Connection replayed =
        DriverManager.getConnection("jdbc:dgcc:file:" + copy + ";compileAfter=-1")) {
      assertEquals(Iterables.getLast(outcome), tables(replayed), "seed " + seed + ", " + settings);
    }
    return outcome;
  }

  private static List<String> answers(DgccConnection connection, List<Request> requests)
      throws Exception {
    List<CompletableFuture<String>> answers = new ArrayList<>();
    for (Request request : requests) {
      answers.add(
          connection
              .procedure("p" + request.procedure)
              .submit(request.arguments.toArray())
              .handle(GeneratedCodeTest::describe));
    }
    return new ArrayList<>(Lists.transform(answers, CompletableFuture::join));
  }

  private static String describe(CallResult result, Throwable failure) {
    if (failure instanceof SQLException refusal) {
      assertNotEquals(
          "HY000", refusal.getSQLState(), () -> Throwables.getStackTraceAsString(refusal));
      return refusal.getSQLState() + " " + refusal.getMessage();
    }
    return "gave "
        + IntStream.rangeClosed(1, RandomRoutine.OUTPUTS)
            .mapToObj(i -> result.getObject(RandomRoutine.INPUTS + 2 + i))
            .toList();
  }

  private static String tables(Connection connection) throws SQLException {
    StringJoiner tables = new StringJoiner("\n");
    for (String table : RandomRoutine.TABLES) {
      tables.add(Sql.rows(connection, "SELECT * FROM " + table).toString());
    }
    return tables.toString();
  }
}
