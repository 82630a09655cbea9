package io.dgcc.bench.tatp;

import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Workload;
import java.sql.SQLException;
import java.util.List;

/** TATP's transactions as plain statements. */
final class Transactions {
  private static final String DUPLICATE_KEY = "23505";

  private Transactions() {}

  static List<Object> run(Statements sql, Request request) throws SQLException {
    Object[] arguments = request.arguments();
    return switch (request.procedure()) {
      case Tatp.GET_SUBSCRIBER_DATA ->
          sql.query("SELECT * FROM subscriber WHERE s_id = ?", arguments);
      case Tatp.GET_NEW_DESTINATION ->
          sql.query(
              """
              SELECT cf.numberx
              FROM special_facility sf JOIN call_forwarding cf ON cf.s_id = sf.s_id AND cf.sf_type = sf.sf_type
              WHERE sf.s_id = ? AND sf.sf_type = ? AND sf.is_active = 1 AND cf.start_time <= ? AND ? < cf.end_time
              ORDER BY cf.start_time
              """,
              arguments);
      case Tatp.GET_ACCESS_DATA ->
          sql.query(
              "SELECT data1, data2, data3, data4 FROM access_info WHERE s_id = ? AND ai_type = ?",
              arguments);
      default -> {
        write(sql, request.procedure(), arguments);
        yield List.of();
      }
    };
  }

  private static void write(Statements sql, int procedure, Object[] arguments) throws SQLException {
    switch (procedure) {
      case Tatp.UPDATE_SUBSCRIBER_DATA -> {
        sql.update("UPDATE subscriber SET bit_1 = ? WHERE s_id = ?", arguments[2], arguments[0]);
        sql.updateOrRefuse(
            "UPDATE special_facility SET data_a = ? WHERE s_id = ? AND sf_type = ?",
            arguments[3],
            arguments[0],
            arguments[1]);
      }
      case Tatp.UPDATE_LOCATION ->
          sql.update(
              "UPDATE subscriber SET vlr_location = ? WHERE sub_nbr = ?",
              arguments[1],
              arguments[0]);
      case Tatp.INSERT_CALL_FORWARDING -> forward(sql, subscriber(sql, arguments[0]), arguments);
      default ->
          sql.updateOrRefuse(
              "DELETE FROM call_forwarding WHERE s_id = ? AND sf_type = ? AND start_time = ?",
              subscriber(sql, arguments[0]),
              arguments[1],
              arguments[2]);
    }
  }

  private static Object subscriber(Statements sql, Object phone) throws SQLException {
    return sql.valueOrRefuse("SELECT s_id FROM subscriber WHERE sub_nbr = ?", phone);
  }

  private static void forward(Statements sql, Object id, Object[] arguments) throws SQLException {
    sql.valueOrRefuse(
        "SELECT sf_type FROM special_facility WHERE s_id = ? AND sf_type = ?", id, arguments[1]);
    String taken =
        "SELECT COUNT(*) FROM call_forwarding WHERE s_id = ? AND sf_type = ? AND start_time = ?";
    if (sql.number(taken, id, arguments[1], arguments[2]) > 0) {
      throw new SQLException("Already forwarded", Workload.REFUSAL);
    }
    try {
      sql.update(
          "INSERT INTO call_forwarding VALUES (?, ?, ?, ?, ?)",
          id,
          arguments[1],
          arguments[2],
          arguments[3],
          arguments[4]);
    } catch (SQLException e) {
      // At READ COMMITTED another client can come between the count and the insert.
      throw DUPLICATE_KEY.equals(e.getSQLState())
          ? new SQLException("Already forwarded", Workload.REFUSAL, e)
          : e;
    }
  }
}
