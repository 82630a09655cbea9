package io.dgcc.testsuite.writes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Ordering;
import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.testsuite.batches.Sql;
import io.dgcc.testsuite.oracle.Outcome;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Runs seeded writes on dgcc and on an oracle, and compares the answers. A write has {@code ?1} to
 * {@code ?3} for its arguments.
 */
final class Twins {
  private static final Pattern ARGUMENT = Pattern.compile("\\?(\\d)");
  private static final int CALLS = 200;
  private static final int KEYS = 6;

  /**
   * The ways to run them on dgcc: as plain statements, or else in procedures that are submitted
   * under these settings.
   */
  private static final List<String> WAYS =
      List.of(
          "",
          "execution=pieces;compileAfter=0",
          "execution=calls;compileAfter=-1",
          "execution=graph;maxBatch=20",
          "execution=serial;compileAfter=0");

  private Twins() {}

  /** What an oracle gives for a statement, as the text of an {@link Outcome}. */
  interface Oracle {
    String run(String sql) throws SQLException;
  }

  /**
   * Compares every way with the oracle, and returns how many of the writes changed rows.
   *
   * @param sameError maps the errors that are not told apart to one text
   */
  static long compare(
      Random random,
      List<String> schema,
      List<String> writes,
      List<String> checks,
      Oracle oracle,
      UnaryOperator<String> sameError)
      throws Exception {
    int[] chosen = random.ints(CALLS, 0, writes.size()).toArray();
    List<Object[]> arguments =
        Stream.generate(() -> random.ints(3, 0, KEYS).boxed().toArray()).limit(CALLS).toList();
    List<String> statements = new ArrayList<>();
    for (int call = 0; call < CALLS; call++) {
      Object[] given = arguments.get(call);
      statements.add(
          ARGUMENT
              .matcher(writes.get(chosen[call]))
              .replaceAll(match -> given[Integer.parseInt(match.group(1)) - 1].toString()));
    }
    statements.addAll(checks);
    List<String> wanted = new ArrayList<>();
    for (String sql : statements) {
      wanted.add(sameError.apply(oracle.run(sql)));
    }
    for (String way : WAYS) {
      try (Connection dgcc =
          DriverManager.getConnection("jdbc:dgcc:mem:;workers=3;latencyTarget=0;" + way)) {
        Sql.execute(dgcc, schema.toArray(String[]::new));
        List<String> found = way.isEmpty() ? List.of() : submit(dgcc, writes, chosen, arguments);
        for (int i = 0; i < statements.size(); i++) {
          String answer =
              i < found.size() ? found.get(i) : Outcome.of(dgcc, statements.get(i)).text();
          int end = i + 1;
          assertEquals(
              wanted.get(i),
              sameError.apply(answer),
              () ->
                  statements.get(end - 1)
                      + " with "
                      + way
                      + ", the last of\n"
                      + String.join("\n", Iterables.concat(schema, statements.subList(0, end))));
        }
      }
    }
    return wanted.stream()
        .limit(CALLS)
        .filter(answer -> !answer.matches("error.*|count 0|no rows"))
        .count();
  }

  private static List<String> submit(
      Connection dgcc, List<String> writes, int[] chosen, List<Object[]> arguments)
      throws SQLException {
    List<Procedure> procedures = new ArrayList<>();
    for (String write : writes) {
      String name = "w" + procedures.size();
      // The second piece has a key of its own, so that the call is cut.
      Sql.execute(
          dgcc,
          "CREATE TABLE IF NOT EXISTS beside (id INT PRIMARY KEY)",
          "CREATE PROCEDURE %s(IN p1 INT, IN p2 INT, IN p3 INT, OUT changed INT) BEGIN ATOMIC %s; GET DIAGNOSTICS changed = ROW_COUNT; DELETE FROM beside WHERE id = p1; END"
              .formatted(name, ARGUMENT.matcher(write).replaceAll("p$1")));
      procedures.add(dgcc.unwrap(DgccConnection.class).procedure(name));
    }
    List<CompletableFuture<String>> answers = new ArrayList<>();
    for (int call = 0; call < chosen.length; call++) {
      answers.add(procedures.get(chosen[call]).submit(arguments.get(call)).handle(Twins::describe));
    }
    return Lists.transform(answers, CompletableFuture::join);
  }

  private static String describe(CallResult result, Throwable failure) {
    if (failure instanceof SQLException refusal) {
      return Outcome.of(refusal).text();
    }
    try {
      if (result.resultSets().isEmpty()) {
        return "count " + result.getObject(4);
      }
      List<String> rows = Sql.rows(result.resultSets().get(0));
      return rows.isEmpty() ? "no rows" : String.join("; ", Ordering.natural().sortedCopy(rows));
    } catch (SQLException unreadable) {
      throw new AssertionError(unreadable);
    }
  }

  static LongStream seeds(int byDefault) {
    long first = Long.getLong("seed", 1);
    return LongStream.range(first, first + Integer.getInteger("seeds", byDefault));
  }
}
