package io.dgcc.bench.paper.protocol;

import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Signature;
import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Workload;
import io.dgcc.driver.result.JdbcResultSet;
import io.dgcc.driver.result.Outputs;
import io.dgcc.driver.value.Inputs;
import io.dgcc.engine.program.Outcome;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.result.Rows;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.session.Database;
import io.dgcc.session.Zone;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/** Turns requests into invocations of the engine's compiled procedures, with no driver between. */
public final class DirectCalls {
  private static final Zone ZONE = new Zone();

  /** Above any number that the engine gives a call. */
  private static final AtomicLong NUMBERS = new AtomicLong(1L << 40);

  private static final int NUMBERS_AT_ONCE = 1 << 10;

  private final List<Plan> plans;
  private long nextNumber;

  /** Makes one thread's source of invocations. */
  public DirectCalls(Database database, Workload workload) {
    plans =
        workload.signatures().stream()
            .map(
                signature ->
                    database
                        .planner()
                        .procedure(
                            new QualifiedName("PUBLIC", signature.name().toUpperCase(Locale.ROOT)),
                            Standpoint.of("PUBLIC")))
            .toList();
  }

  public DirectCall call(Catalog catalog, Request request) {
    Object[] arguments = new Object[request.arguments().length];
    Arrays.setAll(arguments, i -> Inputs.argument(request.arguments()[i], ZONE));
    if (nextNumber % NUMBERS_AT_ONCE == 0) {
      nextNumber = NUMBERS.getAndAdd(NUMBERS_AT_ONCE);
    }
    return new DirectCall(
        request,
        plans.get(request.procedure()).resolve(catalog, arguments, ZoneOffset.UTC),
        nextNumber++);
  }

  /** Reads an outcome's outputs and then its rows, converted as the driver converts them. */
  static List<Object> read(Outcome outcome, Signature signature) throws SQLException {
    List<Object> answer = new ArrayList<>(signature.outputs().size());
    for (int i = signature.inputs(); i < outcome.parameters().size(); i++) {
      answer.add(Outputs.object(outcome.output(i), outcome.parameters().get(i).type(), ZONE));
    }
    if (signature.returnsRows()) {
      for (Rows rows : outcome.results()) {
        Statements.drain(JdbcResultSet.of(rows, ZONE), answer);
      }
    }
    return answer;
  }
}
