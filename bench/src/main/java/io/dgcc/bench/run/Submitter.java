package io.dgcc.bench.run;

import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Signature;
import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Workload;
import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Where a {@link Pipeline} sends its calls.
 *
 * @param <A> an answer, before it is read
 */
public interface Submitter<A> {
  /** A failure completes the answer with an {@link SQLException}. */
  CompletableFuture<A> submit(Request request);

  /** An answer's outputs, then its rows. */
  List<Object> read(Request request, A answer) throws SQLException;

  /** Through dgcc's driver. */
  static Submitter<CallResult> of(Connection connection, Workload workload) throws SQLException {
    connection.setAutoCommit(true);
    Signature[] signatures = workload.signatures().toArray(Signature[]::new);
    Procedure[] procedures = new Procedure[signatures.length];
    for (int i = 0; i < procedures.length; i++) {
      procedures[i] = connection.unwrap(DgccConnection.class).procedure(signatures[i].name());
    }
    return new Submitter<>() {
      @Override
      public CompletableFuture<CallResult> submit(Request request) {
        return procedures[request.procedure()].submit(request.arguments());
      }

      @Override
      public List<Object> read(Request request, CallResult result) throws SQLException {
        Signature signature = signatures[request.procedure()];
        List<Object> answer = new ArrayList<>(signature.outputs().size());
        for (int i = 0; i < signature.outputs().size(); i++) {
          answer.add(result.getObject(signature.inputs() + i + 1));
        }
        if (signature.returnsRows()) {
          for (ResultSet rows : result.resultSets()) {
            Statements.drain(rows, answer);
          }
        }
        return answer;
      }
    };
  }
}
