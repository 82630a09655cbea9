package io.dgcc.bench.paper.protocol;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.bench.run.Caller;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Sample;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.tpcc.Tpcc;
import io.dgcc.bench.workload.Dice;
import io.dgcc.bench.workload.Inserter;
import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Signature;
import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Tally;
import io.dgcc.bench.workload.Transfers;
import io.dgcc.bench.workload.Workload;
import io.dgcc.engine.program.Invocation;
import io.dgcc.session.Database;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Replays each protocol's calls on HSQLDB, one at a time in the order that the protocol claims. */
final class SerializabilityTest {
  private static final int THREADS = 4;
  private static final int LEAST_CALLS = Integer.getInteger("baseline.calls", 1_000);
  private static final int WINDOW = 256;
  private static final int LEAST_RETRIES = 10;

  private record Event(long place, Request request, List<String> outputs) {}

  @ParameterizedTest
  @EnumSource
  void withWriteSkewAndPhantoms(Protocol protocol) throws SQLException {
    check(
        protocol,
        new Anomalies(),
        List.of("SELECT * FROM cell ORDER BY id", "SELECT * FROM booking ORDER BY room, guest"));
  }

  @ParameterizedTest
  @EnumSource
  void withTpcc(Protocol protocol) throws SQLException {
    check(
        protocol,
        new Tpcc(Tpcc.Mix.STANDARD, 0.001),
        List.of(
            "SELECT * FROM stock ORDER BY s_i_id", "SELECT * FROM customer ORDER BY c_d_id, c_id"));
  }

  @ParameterizedTest
  @EnumSource
  void withACounter(Protocol protocol) throws SQLException {
    check(protocol, new Transfers(10), List.of("SELECT * FROM account ORDER BY id"));
  }

  private static void check(Protocol protocol, Workload workload, List<String> tables)
      throws SQLException {
    try (Rig rig = new Rig(new Subject(Product.DGCC, ";workers=" + THREADS, null), workload);
        Rig oracle = new Rig(new Subject(Product.HSQLDB, "", null), workload)) {
      Baseline baseline =
          new Baseline(
              protocol,
              rig.connection(0).unwrap(Database.class),
              workload,
              rig.requests(workload),
              THREADS,
              WINDOW);
      Queue<Event> events = new ConcurrentLinkedQueue<>();
      baseline.tell(
          (place, call) ->
              events.add(
                  new Event(
                      place,
                      call.request(),
                      call.failure() == null
                          ? outputs(call, workload.signatures().get(call.request().procedure()))
                          : null)));
      Caller serial = Caller.ofProcedures(oracle.connection(0), workload);
      Sample total = new Sample();
      // Stops early only once the threads have really collided.
      while (total.commits < LEAST_CALLS
          || (total.retries < LEAST_RETRIES && total.commits < LEAST_CALLS * 4L)) {
        total.add(baseline.run(0.02));
        for (Event event :
            events.stream().sorted(Comparator.comparingLong(Event::place)).toList()) {
          assertEquals(
              replay(serial, event.request(), workload),
              event.outputs(),
              () -> "call " + event.place());
        }
        events.clear();
      }
      for (String table : tables) {
        Assertions.assertIterableEquals(
            oracle.session(0).query(table), rig.session(0).query(table));
      }
      rig.committed().add(total.committed);
      rig.check(workload);
    }
  }

  private static List<String> outputs(Invocation call, Signature signature) {
    return IntStream.range(0, signature.outputs().size())
        .mapToObj(i -> String.valueOf(call.outcome().output(signature.inputs() + i)))
        .toList();
  }

  private static List<String> replay(Caller serial, Request request, Workload workload)
      throws SQLException {
    try {
      return serial.call(request).stream()
          .limit(workload.signatures().get(request.procedure()).outputs().size())
          .map(String::valueOf)
          .toList();
    } catch (SQLException e) {
      if (Caller.isRefusal(e)) {
        return null;
      }
      throw e;
    }
  }

  /**
   * A writer reads rows that it does not write, and books a room only if it counts a free bed. A
   * reader looks again and again.
   */
  private record Anomalies() implements Workload {
    @Override
    public String name() {
      return "anomalies";
    }

    @Override
    public String script() {
      return """
          CREATE TABLE cell (id INT PRIMARY KEY, n INT, note VARCHAR(40));
          CREATE TABLE booking (room INT, guest INT, PRIMARY KEY (room, guest));
          CREATE PROCEDURE mix(IN a INT, IN b INT, IN place INT, IN who INT, OUT seen VARCHAR(60))
          MODIFIES SQL DATA
          BEGIN ATOMIC
            DECLARE x, beds, mine INT;
            DECLARE words VARCHAR(40);
            SELECT n, note INTO x, words FROM cell WHERE id = a;
            UPDATE cell SET n = MOD(n * 31 + x + who, 100003), note = CONCAT('written after ', x) WHERE id = b;
            SELECT COUNT(*) INTO beds FROM booking WHERE room = place;
            SELECT COUNT(*) INTO mine FROM booking WHERE room = place AND guest = who;
            IF mine = 1 THEN
              DELETE FROM booking WHERE room = place AND guest = who;
            ELSEIF beds < 3 THEN
              INSERT INTO booking VALUES (place, who);
            END IF;
            IF MOD(x + who, 11) = 0 THEN
              SIGNAL SQLSTATE '45000';
            END IF;
            SET seen = CONCAT(words, ' ', x, ' ', beds);
          END;
          CREATE PROCEDURE look(IN a INT, IN b INT, IN place INT, IN who INT, OUT seen VARCHAR(60))
          READS SQL DATA
          BEGIN ATOMIC
            DECLARE turn, sums, guests INT DEFAULT 0;
            WHILE turn < who DO
              SET sums = sums + (SELECT SUM(n) FROM cell WHERE id BETWEEN a AND a + b);
              SET guests = guests + (SELECT COALESCE(SUM(guest), 0) FROM booking WHERE room = place);
              SET turn = turn + 1;
            END WHILE;
            SET seen = CONCAT(sums, ' ', guests);
          END;
          """;
    }

    @Override
    public List<Signature> signatures() {
      return Stream.of("mix", "look")
          .map(name -> new Signature(name, 4, List.of(Types.VARCHAR), false))
          .toList();
    }

    @Override
    public void fill(Connection connection) throws SQLException {
      try (Inserter cell = new Inserter(connection, "cell", 3)) {
        for (int id = 1; id <= 6; id++) {
          cell.add(id, id, "");
        }
      }
    }

    @Override
    public Supplier<Request> requests(long seed) {
      Dice dice = new Dice(seed);
      return () ->
          new Request(
              dice.between(0, 1),
              1,
              dice.between(1, 6),
              dice.between(1, 6),
              dice.between(1, 4),
              dice.between(1, 8));
    }

    @Override
    public List<Object> interact(Statements sql, Request request) {
      throw new UnsupportedOperationException("Only the procedure is compared");
    }

    @Override
    public void check(Statements sql, Tally committed) throws SQLException {
      assertEquals(
          List.of(), sql.query("SELECT room FROM booking GROUP BY room HAVING COUNT(*) > 3"));
    }
  }
}
