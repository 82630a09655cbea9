package io.dgcc.testsuite.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.collect.Iterables;
import io.dgcc.planner.prepare.Planner;
import io.dgcc.planner.statistics.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Runs the SQL Logic Test corpus on dgcc and H2. A query counts if H2 gives the expected result; an
 * answer is wrong if it is neither that result nor H2's. Each is run again under made-up
 * statistics.
 *
 * <p>{@code -Dlogic.all=true} runs every query instead of a sample, and {@code -Dlogic.files=REGEX}
 * picks files.
 */
class SqlLogicTest {
  private static final double LEAST_SHARE = 0.995;
  private static final int SAMPLED_QUERIES = 60;
  private static final int SAMPLED_STATEMENTS = 1_100;
  private static final int FAULTS_SHOWN = 10;

  @TestFactory
  Stream<DynamicTest> corpus() throws IOException {
    String corpus = System.getProperty("corpus");
    assumeTrue(corpus != null, "Set -Dcorpus=DIR to run the SQL Logic Test corpus");
    Pattern wanted = Pattern.compile(System.getProperty("logic.files", ""));
    try (Stream<Path> files = Files.walk(Path.of(corpus, "sqllogictest"))) {
      return files
          .filter(
              file ->
                  file.toString().matches(".*\\.test(\\.gz)?")
                      && wanted.matcher(file.toString()).find())
          .sorted()
          .map(file -> DynamicTest.dynamicTest(file.getFileName().toString(), () -> check(file)))
          .toList()
          .stream();
    }
  }

  private static void check(Path file) throws IOException, SQLException {
    List<LogicScript.Entry> entries = LogicScript.read(file);
    Tally tally = new Tally();
    Tally misinformed = new Tally();
    try (Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:");
        Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      Planner planner = dgcc.unwrap(io.dgcc.session.Database.class).planner();
      for (LogicScript.Entry entry : Boolean.getBoolean("logic.all") ? entries : sample(entries)) {
        Answer expected = answer(h2, entry);
        tally.add(entry, answer(dgcc, entry), expected);
        if (entry.isQuery()) {
          planner.useStatistics(new RandomStatistics(entry.line()));
          misinformed.add(entry, answer(dgcc, entry), expected);
          planner.useStatistics(new Samples());
        }
      }
    }
    System.out.printf(
        "%s: %d of the %d queries that H2 gets right, %d wrong%n",
        file.getFileName(), tally.counted - tally.missed.size(), tally.counted, tally.wrong.size());
    tally.missed.stream().limit(FAULTS_SHOWN).forEach(System.out::println);
    assertEquals("", tally.wrong.stream().limit(FAULTS_SHOWN).collect(Collectors.joining("\n")));
    assertEquals(
        List.of(),
        misinformed.wrong.stream().limit(FAULTS_SHOWN).toList(),
        "Under random statistics");
    assertTrue(misinformed.missed.size() <= tally.missed.size(), "Refused under random statistics");
    assertTrue(
        tally.counted - tally.missed.size() >= LEAST_SHARE * tally.counted,
        "Too many queries are refused");
  }

  /** The start of a script, with only some of its queries. */
  private static List<LogicScript.Entry> sample(List<LogicScript.Entry> entries) {
    int statements = 0;
    int end = 0;
    for (; end < entries.size() && statements < SAMPLED_STATEMENTS; end++) {
      statements += entries.get(end).isQuery() ? 0 : 1;
    }
    int stride = 1 + (end - statements) / SAMPLED_QUERIES;
    List<LogicScript.Entry> sample = new ArrayList<>();
    int queries = 0;
    for (LogicScript.Entry entry : entries.subList(0, end)) {
      if (!entry.isQuery() || queries++ % stride == 0) {
        sample.add(entry);
      }
    }
    return sample;
  }

  /** The values of a result, or else the failure. */
  private record Answer(@Nullable List<String> values, String failure) {
    @Override
    public String toString() {
      return values == null ? failure : Iterables.limit(values, 20).toString();
    }
  }

  private static Answer answer(Connection connection, LogicScript.Entry entry) {
    try (Statement statement = connection.createStatement()) {
      boolean rows = statement.execute(entry.sql());
      return new Answer(
          rows && entry.isQuery() ? entry.render(statement.getResultSet()) : List.of(), "");
    } catch (SQLException failure) {
      return new Answer(null, failure.getSQLState() + " " + failure.getMessage());
    }
  }

  private static final class Tally {
    final List<String> missed = new ArrayList<>();
    final List<String> wrong = new ArrayList<>();
    int counted;

    void add(LogicScript.Entry entry, Answer dgcc, Answer h2) {
      boolean counts = entry.expected().equals(h2.values());
      counted += counts && entry.isQuery() ? 1 : 0;
      if (entry.expected().equals(dgcc.values())
          || Objects.equals(dgcc.values(), h2.values())
          || (dgcc.values() == null && !counts)) {
        return;
      }
      String fault =
          "line %d: %s%n  expected %s%n  dgcc %s%n  H2 %s"
              .formatted(entry.line(), entry.sql(), entry.expected(), dgcc, h2);
      (dgcc.values() == null && entry.isQuery() ? missed : wrong).add(fault);
    }
  }
}
