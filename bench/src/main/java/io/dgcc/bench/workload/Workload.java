package io.dgcc.bench.workload;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Supplier;

/** A set of tables and the transactions that run on them. */
public interface Workload extends java.io.Serializable {
  /** The SQLSTATE with which a transaction declines, as it is meant to. */
  String REFUSAL = "45000";

  String name();

  /** The tables, indexes and procedures. */
  String script();

  /** The script, changed where HSQLDB would run it wrongly. */
  default String scriptForHsqldb() {
    return script();
  }

  /** Whether every row is a few numbers or a name, for which SQLite is fastest with small pages. */
  default boolean hasNarrowRows() {
    return false;
  }

  /** The procedures that {@link Request#procedure} counts through. */
  List<Signature> signatures();

  void fill(Connection connection) throws SQLException;

  /** Makes one client's requests, each as it is asked for. */
  Supplier<Request> requests(long seed);

  /** Does a procedure's work with plain statements, and returns the same answer. */
  List<Object> interact(Statements sql, Request request) throws SQLException;

  /** Keeps a table that only grows from filling the heap, and returns whether it emptied one. */
  default boolean trim(Statements sql, Tally committed) throws SQLException {
    return false;
  }

  /** Fails unless the tables agree with themselves and with what was committed. */
  void check(Statements sql, Tally committed) throws SQLException;
}
