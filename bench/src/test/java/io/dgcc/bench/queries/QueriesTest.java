package io.dgcc.bench.queries;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Timing;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The two sets and their checking, at a size that measures nothing. */
final class QueriesTest {
  static List<QuerySet> sets() {
    return List.of(new ApplicationSet(0.02), new Tpch(0.001));
  }

  private static Map<String, Outcome> run(
      Product product, QuerySet set, List<String> names, double limitSeconds)
      throws SQLException, IOException {
    Subject subject = new Subject(product, "", null);
    return new QueryRun(subject, set, names, new Timing(0, 1e-9, 1), limitSeconds, false).call();
  }

  @ParameterizedTest
  @MethodSource("sets")
  void everyQueryGetsTheAnswerOfH2(QuerySet set) throws SQLException, IOException {
    List<String> names = set.queries(Product.DGCC).stream().map(Query::name).toList();
    Map<Product, Map<String, Outcome>> results = new EnumMap<>(Product.class);
    for (Product product : List.of(Product.DGCC, Product.H2, Product.SQLITE)) {
      Map<String, Outcome> outcomes = run(product, set, names, 60);
      outcomes.values().forEach(outcome -> assertInstanceOf(Outcome.Timed.class, outcome));
      results.put(product, outcomes);
    }
    Comparison comparison = new Comparison(set.title(), names, results);
    assertEquals(List.of(), comparison.faults());
    assertEquals(List.of(), comparison.notes());
    assertEquals(names.size(), comparison.ratios().size());
  }

  @ParameterizedTest
  @EnumSource(names = {"DGCC", "H2"})
  void reportsAQueryThatPassesTheLimit(Product product) throws SQLException, IOException {
    Outcome outcome =
        run(product, new ApplicationSet(0.01), List.of("takings"), 1e-9).get("takings");
    assertInstanceOf(Outcome.TooSlow.class, outcome);
  }

  @Test
  void comparesWithTheFastestPeerThatIsRight() {
    Comparison comparison =
        compare(
            Map.of(
                Product.DGCC, timed(2, "1"),
                Product.H2, timed(10, "1"),
                Product.HSQLDB, timed(4, "2"),
                Product.SQLITE, timed(8, "1.000001"),
                Product.DUCKDB, timed(1, "1")));
    assertEquals(List.of(4.0), comparison.ratios());
    assertEquals(List.of("q on hsqldb: row 1 is [2], not [1]"), comparison.notes());
    assertEquals(List.of(), comparison.faults());
  }

  @Test
  void holdsDgccToEveryDigitOfH2() {
    assertEquals(
        List.of("q on dgcc: row 1 is [1.000001], not [1]"),
        compare(Map.of(Product.DGCC, timed(1, "1.000001"), Product.H2, timed(1, "1"))).faults());
  }

  @Test
  void checksAgainstAnotherProductWhenH2IsTooSlow() {
    Comparison comparison =
        compare(
            Map.of(
                Product.DGCC, timed(1, "2"),
                Product.H2, new Outcome.TooSlow(3_000),
                Product.DUCKDB, timed(1, "1")));
    assertEquals(List.of("q on dgcc: row 1 is [2], not [1]"), comparison.faults());
  }

  private static Outcome timed(double millis, String value) {
    return new Outcome.Timed(millis, List.of(new Answer(List.of(List.of(new BigDecimal(value))))));
  }

  private static Comparison compare(Map<Product, Outcome> outcomes) {
    Map<Product, Map<String, Outcome>> results = new EnumMap<>(Product.class);
    outcomes.forEach((product, outcome) -> results.put(product, Map.of("q", outcome)));
    return new Comparison("", List.of("q"), results);
  }
}
