package io.dgcc.bench.run;

import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Signature;
import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Workload;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs requests on one connection and waits for each. */
@FunctionalInterface
public interface Caller {
  /**
   * Commits a request and returns its outputs, then its rows; or leaves nothing of it and throws.
   */
  List<Object> call(Request request) throws SQLException;

  static Caller ofProcedures(Connection connection, Workload workload) throws SQLException {
    connection.setAutoCommit(true);
    List<Signature> signatures = workload.signatures();
    List<CallableStatement> statements = new ArrayList<>();
    for (Signature signature : signatures) {
      CallableStatement statement = connection.prepareCall(signature.callText());
      for (int i = 0; i < signature.outputs().size(); i++) {
        statement.registerOutParameter(signature.inputs() + i + 1, signature.outputs().get(i));
      }
      statements.add(statement);
    }
    return request ->
        call(statements.get(request.procedure()), signatures.get(request.procedure()), request);
  }

  private static List<Object> call(
      CallableStatement statement, Signature signature, Request request) throws SQLException {
    Statements.bind(statement, request.arguments());
    boolean atRows = statement.execute();
    List<Object> answer = new ArrayList<>(signature.outputs().size());
    for (int i = 0; i < signature.outputs().size(); i++) {
      answer.add(statement.getObject(signature.inputs() + i + 1));
    }
    if (signature.returnsRows() && (atRows || statement.getMoreResults())) {
      Statements.drain(statement.getResultSet(), answer);
    }
    return answer;
  }

  static Caller ofStatements(Statements sql, Workload workload) throws SQLException {
    sql.connection().setAutoCommit(false);

    return request -> {
      try {
        List<Object> answer = workload.interact(sql, request);
        sql.end(true);
        return answer;
      } catch (SQLException e) {
        sql.end(false);
        throw e;
      }
    };
  }

  /** Whether a transaction failed because it is meant to. */
  static boolean isRefusal(@Nullable Throwable failure) {
    return failure instanceof SQLException e && Workload.REFUSAL.equals(e.getSQLState());
  }

  /** Whether a transaction lost a deadlock or gave up on a lock, and should run again. */
  static boolean isConflict(SQLException e) {
    return "40001".equals(e.getSQLState())
        || "HYT00".equals(e.getSQLState())
        || "90131".equals(e.getSQLState())
        // H2 says this when two sessions choose the same victim of a deadlock.
        || String.valueOf(e.getMessage()).contains("from ROLLING_BACK to ROLLING_BACK");
  }
}
