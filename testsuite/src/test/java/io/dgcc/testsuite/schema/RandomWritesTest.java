package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.testsuite.oracle.Outcome;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random writes and ALTERs give H2's answers. {@code -Dschema.seeds=N} tries more of them. */
class RandomWritesTest {
  private static final String H2 = "jdbc:h2:mem:;LOCK_TIMEOUT=1";
  private static final int ROUNDS = 4;
  private static final int STATEMENTS = 12;
  private static final int CALLS = 150;
  private static final Pattern ARGUMENT = Pattern.compile("\\?(\\d)");

  private final List<String> history = new ArrayList<>();
  private Connection dgcc;
  private Connection oracle;

  static IntStream seeds() {
    int first = Integer.getInteger("schema.seed", 0);
    return IntStream.range(first, first + Integer.getInteger("schema.seeds", 8));
  }

  @BeforeEach
  void connect() throws SQLException {
    dgcc = DriverManager.getConnection("jdbc:dgcc:mem:;workers=2;execution=PIECES");
  }

  @AfterEach
  void disconnect() throws SQLException {
    dgcc.close();
    oracle.close();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void asPlainStatements(int seed) throws SQLException {
    oracle = DriverManager.getConnection(H2);
    Random random = new Random(seed);
    RandomSchema schema = new RandomSchema(random, false);
    schema.create().forEach(this::runOnBoth);
    for (int round = 0; round < ROUNDS; round++) {
      List<String> writes = Stream.generate(schema::write).limit(STATEMENTS).toList();
      for (int call = 0; call < CALLS; call++) {
        runOnBoth(filled(writes.get(random.nextInt(STATEMENTS)), schema.arguments()));
      }
      endRound(schema);
    }
  }

  /** The calls run in batches, where a key that was not declared trips an assertion or a result. */
  @ParameterizedTest
  @MethodSource("seeds")
  void asPipelinedProcedures(int seed) throws Exception {
    oracle = DriverManager.getConnection(H2);
    pipeline(new Random(~seed), false);
  }

  /** H2 cannot judge cycles, diamonds and shifted keys, so one statement at a time in dgcc does. */
  @ParameterizedTest
  @MethodSource("seeds")
  void tangledKeysHoldAndBatchesChangeNothing(int seed) throws Exception {
    oracle = DriverManager.getConnection("jdbc:dgcc:mem:;execution=SERIAL");
    pipeline(new Random(seed), true);
  }

  private void pipeline(Random random, boolean tangled) throws Exception {
    RandomSchema schema = new RandomSchema(random, tangled);
    schema.create().forEach(this::runOnBoth);
    for (int round = 0; round < ROUNDS; round++) {
      List<String> writes = Stream.generate(schema::write).limit(STATEMENTS).toList();
      List<Procedure> procedures = new ArrayList<>();
      for (String write : writes) {
        procedures.add(procedure("W" + procedures.size(), write));
      }
      int[] chosen = random.ints(CALLS, 0, STATEMENTS).toArray();
      List<Object[]> arguments = Stream.generate(schema::arguments).limit(CALLS).toList();
      List<CompletableFuture<CallResult>> answers = new ArrayList<>();
      for (int call = 0; call < CALLS; call++) {
        answers.add(procedures.get(chosen[call]).submit(arguments.get(call)));
      }
      for (int call = 0; call < CALLS; call++) {
        compare(filled(writes.get(chosen[call]), arguments.get(call)), outcome(answers.get(call)));
      }
      endRound(schema);
    }
  }

  private Procedure procedure(String name, String write) throws SQLException {
    try (Statement statement = dgcc.createStatement()) {
      statement.execute(
          "CREATE OR REPLACE PROCEDURE %s(IN p1 INT, IN p2 INT, IN p3 INT, OUT n INT) MODIFIES SQL DATA BEGIN ATOMIC %s; GET DIAGNOSTICS n = ROW_COUNT; END"
              .formatted(name, ARGUMENT.matcher(write).replaceAll("p$1")));
    }
    return dgcc.unwrap(DgccConnection.class).procedure(name);
  }

  private static Outcome outcome(CompletableFuture<CallResult> answer) throws Exception {
    try {
      return new Outcome("count " + answer.get().getObject(4), List.of(), "");
    } catch (ExecutionException failure) {
      return Outcome.of((SQLException) failure.getCause());
    }
  }

  private static String filled(String write, Object[] arguments) {
    return ARGUMENT
        .matcher(write)
        .replaceAll(match -> String.valueOf(arguments[Integer.parseInt(match.group(1)) - 1]));
  }

  private void endRound(RandomSchema schema) {
    Stream.generate(schema::alter).limit(4).forEach(this::runOnBoth);
    for (int table = 0; table < RandomSchema.TABLES; table++) {
      runOnBoth("SELECT * FROM T" + table);
    }
    for (String query : schema.orphans()) {
      assertEquals(
          "no rows",
          Outcome.of(dgcc, query).text(),
          () -> query + "\nafter\n" + String.join("\n", history));
    }
  }

  private void runOnBoth(String sql) {
    compare(sql, Outcome.of(dgcc, sql));
  }

  private void compare(String sql, Outcome found) {
    Outcome wanted = Outcome.of(oracle, sql);
    if (!wanted.matches(found)
        && !(isRefusalOfRows(wanted) && isRefusalOfRows(found) && mayHaveSeveralFaults(sql))) {
      throw new AssertionError(
          "%s\n    oracle: %s\n  dgcc: %s\nafter\n%s"
              .formatted(sql, wanted, found, String.join("\n", history)));
    }
    if (!wanted.failed() && (!wanted.text().equals("count 0") || sql.matches("(CREATE|ALTER).*"))) {
      history.add(sql);
    }
  }

  private static boolean isRefusalOfRows(Outcome outcome) {
    // H2 takes some duplicates in MERGE .. KEY for a race, and tries again until it times out.
    return outcome.text().matches("error (2[23].*|HYT00)");
  }

  /** Which fault is met first depends on the order in which a database comes to the rows. */
  private static boolean mayHaveSeveralFaults(String sql) {
    return !sql.startsWith("INSERT") || sql.contains("SELECT") || sql.contains("UPDATE");
  }
}
