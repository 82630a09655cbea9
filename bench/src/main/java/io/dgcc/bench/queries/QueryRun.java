package io.dgcc.bench.queries;

import io.dgcc.bench.run.Figures;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Timing;
import io.dgcc.bench.workload.Statements;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Loads one database and times some queries of a set on it. All are warmed up before any is timed,
 * so that the JIT compiler has seen them all, as it would in an application.
 *
 * @param explain whether to print each query's plan too
 */
public record QueryRun(
    Subject subject,
    QuerySet set,
    List<String> names,
    Timing timing,
    double limitSeconds,
    boolean explain)
    implements Jvm.Task<Map<String, Outcome>> {
  private static final int MOST_ANSWERS = 8;

  /** A query this slow warms itself up, so its first run is its time. */
  private static final double SLOW_MILLIS = 1_000;

  @Override
  public Map<String, Outcome> call() throws SQLException, IOException {
    long start = System.nanoTime();
    Product product = subject.product();
    try (Connection connection = DriverManager.getConnection(subject.url("queries"))) {
      Loader.load(product, connection, set);
      System.err.printf(
          Locale.ROOT, "%s on %s: loaded in %.1f s%n", set.title(), subject, secondsSince(start));
      // Or else the rows that were just loaded would be moved during a query.
      Jvm.liveMegabytes();
      List<Query> queries =
          set.queries(product).stream().filter(query -> names.contains(query.name())).toList();
      Map<String, Outcome> outcomes = new LinkedHashMap<>();
      for (Query query : queries) {
        outcomes.put(query.name(), warmUp(connection, query));
      }
      for (Query query : queries) {
        if (outcomes.get(query.name()) instanceof Outcome.Timed first
            && first.millis() < SLOW_MILLIS) {
          outcomes.put(query.name(), new Outcome.Timed(time(connection, query), first.answers()));
        }
        if (explain && !(outcomes.get(query.name()) instanceof Outcome.Failed)) {
          printPlan(connection, query);
        }
      }
      System.err.printf(Locale.ROOT, "  done after %.1f s%n", secondsSince(start));
      return outcomes;
    }
  }

  private Outcome warmUp(Connection connection, Query query) {
    long start = System.nanoTime();
    try (Repeater repeater = new Repeater(subject.product(), connection, query)) {
      start = System.nanoTime();
      List<Answer> answers = new ArrayList<>(List.of(repeater.answer(limitSeconds)));
      double millis = secondsSince(start) * 1e3;
      if (millis > limitSeconds * 1e3) {
        return new Outcome.TooSlow(limitSeconds * 1e3);
      }
      while (answers.size() < Math.min(MOST_ANSWERS, query.arguments().size())
          && secondsSince(start) * 1e3 < SLOW_MILLIS / 2) {
        answers.add(repeater.answer(limitSeconds));
      }
      while (secondsSince(start) < timing.warmupSeconds()) {
        repeater.nanosOfRun();
      }
      return new Outcome.Timed(millis, answers);
    } catch (SQLException e) {
      return secondsSince(start) >= limitSeconds
          ? new Outcome.TooSlow(limitSeconds * 1e3)
          : new Outcome.Failed(String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
  }

  /** The median of the repeats' mean times. A slow query gets fewer repeats. */
  private double time(Connection connection, Query query) throws SQLException {
    try (Repeater repeater = new Repeater(subject.product(), connection, query)) {
      long start = System.nanoTime();
      double[] millis = new double[timing.repeats()];
      int repeats = 0;
      do {
        long began = System.nanoTime();
        long nanos = 0;
        int runs = 0;
        do {
          nanos += repeater.nanosOfRun();
          runs++;
        } while (secondsSince(began) < timing.seconds());
        millis[repeats++] = nanos / 1e6 / runs;
      } while (repeats < millis.length
          && secondsSince(start) < 1.5 * timing.seconds() * timing.repeats());
      return Figures.median(Arrays.copyOf(millis, repeats));
    }
  }

  private void printPlan(Connection connection, Query query) throws SQLException {
    String prefix =
        switch (subject.product()) {
          case DGCC, H2, DUCKDB -> "EXPLAIN ";
          case HSQLDB, HSQLDB_MVCC -> "EXPLAIN PLAN FOR ";
          case SQLITE -> "EXPLAIN QUERY PLAN ";
        };
    System.out.printf("%n%s on %s: %s%n%n", query.name(), subject, query.sql());
    try (PreparedStatement statement = connection.prepareStatement(prefix + query.sql())) {
      if (statement.getParameterMetaData().getParameterCount() > 0) {
        Statements.bind(statement, query.arguments().get(0).toArray());
      }
      try (ResultSet plan = statement.executeQuery()) {
        while (plan.next()) {
          System.out.println(plan.getString(plan.getMetaData().getColumnCount()));
        }
      }
    }
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
