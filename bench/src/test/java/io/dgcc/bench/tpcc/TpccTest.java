package io.dgcc.bench.tpcc;

import static org.junit.jupiter.api.Assertions.assertThrows;

import io.dgcc.bench.run.BlockingClients;
import io.dgcc.bench.run.Caller;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Sample;
import io.dgcc.bench.run.Subject;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code -Dtpcc.size=1 -Dtpcc.calls=100000} runs these at full size. */
final class TpccTest {
  private static final Tpcc TPCC =
      new Tpcc(Tpcc.Mix.STANDARD, Double.parseDouble(System.getProperty("tpcc.size", "0.01")));
  private static final int CALLS = Integer.getInteger("tpcc.calls", 600);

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
}
