package io.dgcc.bench.workload;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** A set of tables and the transactions that run on them. */
public interface Workload extends java.io.Serializable {
  /** The SQLSTATE with which a transaction declines, as it is meant to. */
  String REFUSAL = "45000";

  String name();

  /** The tables, indexes and procedures. */
  String script();

  /** The procedures that {@link Request#procedure} counts through. */
  List<Signature> signatures();

  void fill(Connection connection) throws SQLException;

  /** Requests made ahead of a run, which goes round them. */
  Request[] requests();

  /** Does a procedure's work with plain statements, and returns the same answer. */
  List<Object> interact(Statements sql, Request request) throws SQLException;

  /** Fails unless the tables agree with themselves and with what was committed. */
  void check(Statements sql, Tally committed) throws SQLException;
}
