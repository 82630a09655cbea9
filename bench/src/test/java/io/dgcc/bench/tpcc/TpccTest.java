package io.dgcc.bench.tpcc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.bench.run.BlockingClients;
import io.dgcc.bench.run.Caller;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Sample;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Signature;
import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code -Dtpcc.size=1 -Dtpcc.calls=100000} runs these at full size. */
final class TpccTest {
  private static final Tpcc TPCC =
      new Tpcc(Tpcc.Mix.STANDARD, Double.parseDouble(System.getProperty("tpcc.size", "0.01")));
  private static final int CALLS = Integer.getInteger("tpcc.calls", 600);
  private static final String REFUSED = "refused";
  private static final List<Request> REQUESTS =
      Stream.generate(TPCC.requests(5)).limit(CALLS).toList();
  private static final Map<String, String> TABLE_ORDERS =
      Map.of(
          "warehouse",
          "1",
          "district",
          "1, 2",
          "customer",
          "1, 2, 3",
          "history",
          "1, 2, 3, 6, 7",
          "orders",
          "1, 2, 3",
          "new_orders",
          "1, 2, 3",
          "order_line",
          "1, 2, 3, 4",
          "item",
          "1",
          "stock",
          "1, 2");

  private static List<Object> expectedAnswers;
  private static Map<String, List<Object>> expectedTables;

  @BeforeAll
  static void askH2() throws SQLException {
    try (Rig h2 = new Rig(new Subject(Product.H2, "", null), TPCC)) {
      expectedAnswers = answers(Caller.ofStatements(h2.session(0), TPCC));
      expectedTables = tables(h2);
    }
    assertTrue(expectedAnswers.contains(REFUSED));
    assertEquals(5, REQUESTS.stream().map(Request::procedure).distinct().count());
  }

  @ParameterizedTest
  @CsvSource({"DGCC, PROCEDURES", "DGCC, STATEMENTS", "HSQLDB, PROCEDURES"})
  void equalsH2CallByCall(Product product, Mode mode) throws SQLException {
    try (Rig rig = new Rig(new Subject(product, "", null), TPCC)) {
      Caller caller =
          mode == Mode.PROCEDURES
              ? Caller.ofProcedures(rig.connection(0), TPCC)
              : Caller.ofStatements(rig.session(0), TPCC);
      assertLikeH2(answers(caller), rig);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pieces", "calls"})
  void equalsH2WhenRunAsGraphs(String vertices) throws SQLException {
    try (Rig rig = graphs(vertices)) {
      DgccConnection connection = rig.connection(0).unwrap(DgccConnection.class);
      List<io.dgcc.driver.Procedure> procedures = new ArrayList<>();
      for (Signature signature : TPCC.signatures()) {
        procedures.add(connection.procedure(signature.name()));
      }
      Iterator<CompletableFuture<CallResult>> pending =
          REQUESTS.stream()
              .map(request -> procedures.get(request.procedure()).submit(request.arguments()))
              .toList()
              .iterator();
      assertLikeH2(
          answers(request -> answer(pending.next(), TPCC.signatures().get(request.procedure()))),
          rig);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pieces", "calls"})
  void staysConsistentUnderProceduresAndTransactionsAtOnce(String vertices) throws SQLException {
    try (Rig rig = graphs(vertices)) {
      List<Caller> callers = new ArrayList<>();
      for (int client = 0; client < 12; client++) {
        callers.add(
            client < 10
                ? Caller.ofProcedures(rig.connection(client), TPCC)
                : Caller.ofStatements(rig.session(client), TPCC));
      }
      Load load = new BlockingClients(callers, () -> rig.requests(TPCC));
      Sample total = new Sample();
      while (total.commits < CALLS) {
        total.add(load.run(0.2));
      }
      rig.committed().add(total.committed);
      rig.check(TPCC);
      rig.session(0)
          .update("DELETE FROM order_line WHERE ol_d_id = 3 AND ol_o_id = 7 AND ol_number = 1");
      assertThrows(IllegalStateException.class, () -> rig.check(TPCC));
    }
  }

  private static Rig graphs(String vertices) throws SQLException {
    return new Rig(new Subject(Product.DGCC, ";workers=4;execution=" + vertices, null), TPCC);
  }

  private static List<Object> answer(CompletableFuture<CallResult> pending, Signature signature)
      throws SQLException {
    try {
      return Caller.read(pending.join(), signature);
    } catch (CompletionException e) {
      throw (SQLException) e.getCause();
    }
  }

  private static List<Object> answers(Caller caller) throws SQLException {
    List<Object> answers = new ArrayList<>();
    for (Request request : REQUESTS) {
      try {
        answers.add(caller.call(request));
      } catch (SQLException e) {
        if (!Caller.isRefusal(e)) {
          throw e;
        }
        answers.add(REFUSED);
      }
    }
    return answers;
  }

  private static Map<String, List<Object>> tables(Rig rig) throws SQLException {
    Map<String, List<Object>> tables = new HashMap<>();
    for (Map.Entry<String, String> table : TABLE_ORDERS.entrySet()) {
      tables.put(
          table.getKey(),
          rig.session(0)
              .query("SELECT * FROM " + table.getKey() + " ORDER BY " + table.getValue()));
    }
    return tables;
  }

  private static void assertLikeH2(List<Object> answers, Rig rig) throws SQLException {
    Assertions.assertIterableEquals(expectedAnswers, answers);
    tables(rig)
        .forEach(
            (name, values) ->
                Assertions.assertIterableEquals(expectedTables.get(name), values, name));
  }
}
