package io.dgcc.bench.queries;

import io.dgcc.bench.run.Product;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Tables, and queries on them. */
public interface QuerySet extends java.io.Serializable {
  String title();

  /** {@code CREATE TABLE} statements. */
  List<String> tables();

  /** {@code CREATE INDEX} statements, which run once the tables are full. */
  List<String> indexes();

  void fill(Connection connection) throws SQLException;

  /** The queries, in words that the product accepts. */
  List<Query> queries(Product product);
}
