package io.dgcc.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.bench.run.Caller;
import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Submitter;
import io.dgcc.bench.tatp.Tatp;
import io.dgcc.bench.tpcc.Tpcc;
import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.SmallBank;
import io.dgcc.bench.workload.Transfers;
import io.dgcc.bench.workload.Workload;
import io.dgcc.driver.CallResult;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each workload gives H2's answers and tables, in each of its forms. {@code -Dtpcc.size=1
 * -Dtpcc.calls=100000} runs TPC-C at full size.
 */
final class CallByCallTest {
  private static final String REFUSED = "refused";
  private static final int CALLS = 1_500;

  private record Outcome(List<Object> answers, Map<String, List<Object>> tables) {}

  static Stream<Arguments> workloads() {
    double size = Double.parseDouble(System.getProperty("tpcc.size", "0.01"));
    return Stream.of(
        Arguments.of(new Tpcc(Tpcc.Mix.STANDARD, size), Integer.getInteger("tpcc.calls", 600)),
        Arguments.of(new Transfers(50), CALLS),
        Arguments.of(new SmallBank(200), CALLS),
        Arguments.of(new Tatp(100), CALLS));
  }

  @ParameterizedTest
  @MethodSource("workloads")
  void equalsH2(Workload workload, int calls) throws SQLException {
    List<Request> requests = Stream.generate(workload.requests(5)).limit(calls).toList();
    Outcome expected = run(workload, requests, Product.H2, "", Mode.STATEMENTS);
    assertTrue(expected.answers().contains(REFUSED));
    assertEquals(
        workload.signatures().size(),
        IntStream.range(0, calls)
            .filter(i -> !expected.answers().get(i).equals(REFUSED))
            .map(i -> requests.get(i).procedure())
            .distinct()
            .count());
    assertAlike(expected, run(workload, requests, Product.HSQLDB, "", Mode.PROCEDURES), "HSQLDB");
    for (Mode mode : List.of(Mode.PROCEDURES, Mode.STATEMENTS)) {
      assertAlike(expected, run(workload, requests, Product.DGCC, "", mode), mode.toString());
    }
    for (String vertices : List.of("pieces", "calls")) {
      String settings = ";workers=4;execution=" + vertices;
      assertAlike(
          expected, run(workload, requests, Product.DGCC, settings, Mode.PIPELINED), settings);
    }
  }

  private static void assertAlike(Outcome expected, Outcome found, String form) {
    assertIterableEquals(expected.answers(), found.answers(), form);
    assertEquals(expected.tables().keySet(), found.tables().keySet(), form);
    expected
        .tables()
        .forEach(
            (name, values) ->
                assertIterableEquals(values, found.tables().get(name), form + ", " + name));
  }

  private static Outcome run(
      Workload workload, List<Request> requests, Product product, String settings, Mode mode)
      throws SQLException {
    try (Rig rig = new Rig(new Subject(product, settings, null), workload)) {
      Caller caller =
          switch (mode) {
            case STATEMENTS -> Caller.ofStatements(rig.session(0), workload);
            case PROCEDURES -> Caller.ofProcedures(rig.connection(0), workload);
            case PIPELINED -> submitAll(rig, workload, requests);
          };
      List<Object> answers = new ArrayList<>();
      for (Request request : requests) {
        try {
          answers.add(caller.call(request));
          rig.committed().add(request);
        } catch (SQLException e) {
          if (!Caller.isRefusal(e)) {
            throw e;
          }
          answers.add(REFUSED);
        }
      }
      rig.check(workload);
      return new Outcome(answers, tables(rig));
    }
  }

  /** Returns a caller that gives the answers in turn. */
  private static Caller submitAll(Rig rig, Workload workload, List<Request> requests)
      throws SQLException {
    Submitter<CallResult> submitter = Submitter.of(rig.connection(0), workload);
    Iterator<CompletableFuture<CallResult>> pending =
        requests.stream().map(submitter::submit).toList().iterator();
    return request -> {
      try {
        return submitter.read(request, pending.next().join());
      } catch (CompletionException e) {
        throw (SQLException) e.getCause();
      }
    };
  }

  private static Map<String, List<Object>> tables(Rig rig) throws SQLException {
    Map<String, Integer> widths = new HashMap<>();
    try (ResultSet columns = rig.connection(0).getMetaData().getColumns(null, "PUBLIC", "%", "%")) {
      while (columns.next()) {
        widths.merge(columns.getString("TABLE_NAME"), 1, Integer::sum);
      }
    }
    assertTrue(widths.size() > 1);
    Map<String, List<Object>> tables = new HashMap<>();
    for (Map.Entry<String, Integer> table : widths.entrySet()) {
      String order =
          IntStream.rangeClosed(1, table.getValue())
              .mapToObj(String::valueOf)
              .collect(Collectors.joining(", "));
      tables.put(
          table.getKey(),
          rig.session(0).query("SELECT * FROM " + table.getKey() + " ORDER BY " + order));
    }
    return tables;
  }
}
