package io.dgcc.testsuite.batches;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.engine.statistics.Statistics;
import io.dgcc.session.Database;
import io.dgcc.testsuite.durability.Databases;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A batch must give the answers and the data of its calls run one at a time on H2. */
class SerialEquivalenceTest {
  private static final long FIRST_SEED = Long.getLong("seed", 1);
  private static final int SEEDS = Integer.getInteger("seeds", 12);
  private static final int CALLS = 500;

  private record Outcome(List<String> answers, Map<String, List<String>> tables) {}

  private long parallelGraphs;
  private long reruns;
  private long graphs;

  @ParameterizedTest
  @ValueSource(strings = {"pieces", "calls"})
  void everyWorkerCountAndBatchLimitGivesH2sAnswers(String vertices) throws Exception {
    for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      Workload workload = AnyStatements.workload(seed, CALLS);
      Outcome expected = onH2(workload);
      for (int workers : new int[] {1, 2, 8}) {
        for (int batch : new int[] {1, 7, 1_000}) {
          String settings =
              "workers=%d;maxBatch=%d;execution=%s;compileAfter=%d"
                  .formatted(workers, batch, vertices, (seed + workers + batch) % 3 - 1);
          compare(seed, settings, workload, expected);
        }
      }
      compare(seed, "execution=serial;compileAfter=0", workload, expected);
    }
    assertTrue(parallelGraphs > 0, "no graph ran on several workers");
    assertTrue(
        reruns > 0 || SEEDS == 1 || vertices.equals("calls"),
        "no call failed past its commit point");
  }

  @Test
  void soDoesAllThatAGraphMayReorder(@TempDir Path folder) throws Exception {
    for (long seed = FIRST_SEED; seed < FIRST_SEED + 2L * SEEDS; seed++) {
      Workload workload = HotRows.workload(seed, CALLS);
      Outcome expected = onH2(workload);
      for (String execution : List.of("pieces", "calls", "graph")) {
        for (int batch : new int[] {40, 1_000}) {
          compare(
              seed,
              "workers=3;maxBatch=%d;execution=%s;compileAfter=%d"
                  .formatted(batch, execution, (seed + batch) % 2 - 1),
              workload,
              expected);
        }
      }
      replay(seed, folder.resolve("seed" + seed), workload, expected);
    }
    assertTrue(parallelGraphs > 0, "no graph ran on several workers");
    assertTrue(
        SEEDS == 1 || (reruns > 0 && reruns < graphs / 2),
        reruns + " of " + graphs + " graphs were undone");
  }

  /** What graphs have logged must replay serially, and the other way round. */
  private void replay(long seed, Path folder, Workload workload, Outcome expected)
      throws Exception {
    String first = seed % 4 == 0 ? "serial" : seed % 4 == 1 ? "calls" : "pieces";
    try (Connection dgcc =
        DriverManager.getConnection(
            "jdbc:dgcc:file:" + folder.resolve("first") + ";maxBatch=100;execution=" + first)) {
      assertEquals(expected, run(workload, dgcc), "-Dseed=" + seed);
      for (String second : List.of("serial", "pieces")) {
        Databases.copyFiles(folder.resolve("first"), folder.resolve(second));
        try (Connection replayed =
            DriverManager.getConnection(
                "jdbc:dgcc:file:" + folder.resolve(second) + ";execution=" + second)) {
          assertEquals(expected.tables, tables(replayed, workload), "-Dseed=" + seed);
        }
      }
    }
  }

  private void compare(long seed, String settings, Workload workload, Outcome expected)
      throws Exception {
    Outcome actual = onDgcc(workload, settings);
    String replay = "-Dtest=SerialEquivalenceTest -Dseeds=1 -Dseed=" + seed + ", with " + settings;
    for (int i = 0; i < CALLS; i++) {
      Workload.Request request = workload.requests().get(i);
      int call = i;
      assertEquals(
          expected.answers.get(i),
          actual.answers.get(i),
          () ->
              "%s, call %d with %s %s of%n%s"
                  .formatted(
                      replay, call, request.inputs(), request.keys(), request.routine().text()));
    }
    assertEquals(expected.tables, actual.tables, replay);
  }

  private static Outcome onH2(Workload workload) throws SQLException {
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:;QUERY_CACHE_SIZE=1000")) {
      execute(h2, workload.schema());
      h2.setAutoCommit(false);
      List<String> answers = new ArrayList<>();
      for (Workload.Request request : workload.requests()) {
        try {
          answers.add(
              request.routine().run(new Oracle(h2, request.keys()), request.inputs()).toString());
          h2.commit();
        } catch (SQLException failure) {
          answers.add(failure.getSQLState());
          h2.rollback();
        }
      }
      return new Outcome(answers, tables(h2, workload));
    }
  }

  private Outcome onDgcc(Workload workload, String settings) throws Exception {
    try (Connection dgcc =
        DriverManager.getConnection("jdbc:dgcc:mem:equivalence;latencyTarget=0;" + settings)) {
      try {
        Outcome outcome = run(workload, dgcc);
        Statistics.Batches totals = dgcc.unwrap(Database.class).engine().statistics().batches();
        parallelGraphs += totals.parallelGraphs();
        reruns += totals.reruns();
        graphs += totals.graphs();
        return outcome;
      } finally {
        execute(dgcc, List.of("SHUTDOWN"));
      }
    }
  }

  private static Outcome run(Workload workload, Connection dgcc) throws Exception {
    execute(dgcc, workload.schema());
    execute(dgcc, workload.routines().stream().map(Routine::text).toList());
    return new Outcome(
        answers(workload, dgcc.unwrap(DgccConnection.class)), tables(dgcc, workload));
  }

  private static List<String> answers(Workload workload, DgccConnection dgcc) throws Exception {
    Map<String, Procedure> procedures = new HashMap<>();
    for (Routine routine : workload.routines()) {
      procedures.put(routine.name(), dgcc.procedure(routine.name()));
    }
    List<CompletableFuture<CallResult>> futures = new ArrayList<>();
    for (Workload.Request request : workload.requests()) {
      List<Integer> in = request.inputs();
      futures.add(
          procedures
              .get(request.routine().name())
              .submit(in.get(0), in.get(1), in.get(2), request.keys()));
    }
    List<String> answers = new ArrayList<>();
    for (CompletableFuture<CallResult> future : futures) {
      try {
        CallResult result = future.get();
        answers.add(Arrays.asList(result.getObject(5), result.getObject(6)).toString());
      } catch (ExecutionException failed) {
        SQLException failure = (SQLException) failed.getCause();
        if (failure.getSQLState().equals("HY000")) {
          throw failure;
        }
        answers.add(failure.getSQLState());
      }
    }
    return answers;
  }

  private static void execute(Connection connection, List<String> statements) throws SQLException {
    Sql.execute(connection, statements.toArray(new String[0]));
  }

  private static Map<String, List<String>> tables(Connection connection, Workload workload)
      throws SQLException {
    Map<String, List<String>> tables = new TreeMap<>();
    for (String table : workload.tables()) {
      tables.put(table, Sql.rows(connection, "SELECT * FROM " + table).stream().sorted().toList());
    }
    return tables;
  }
}
