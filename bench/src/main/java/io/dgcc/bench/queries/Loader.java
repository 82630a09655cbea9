package io.dgcc.bench.queries;

import io.dgcc.bench.run.Product;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** Gives a database a set's data, and the settings and statistics that suit it for queries. */
final class Loader {
  private Loader() {}

  static void load(Product product, Connection connection, QuerySet set)
      throws SQLException, IOException {
    try (Statement statement = connection.createStatement()) {
      for (String table : set.tables()) {
        boolean clustered = product == Product.SQLITE && table.contains("PRIMARY KEY (");
        statement.execute(clustered ? table + " WITHOUT ROWID" : table);
      }
      if (product == Product.DUCKDB) {
        copy(set, statement);
      } else {
        connection.setAutoCommit(product == Product.DGCC);
        set.fill(connection);
        connection.setAutoCommit(true);
      }
      for (String sql : set.indexes()) {
        statement.execute(sql);
      }
      for (String sql : tuning(product)) {
        statement.execute(sql);
      }
    }
  }

  /** HSQLDB has no statistics to gather, and dgcc must do without being told to. */
  private static List<String> tuning(Product product) {
    return switch (product) {
      case H2, DUCKDB -> List.of("ANALYZE");
      case SQLITE ->
          List.of("PRAGMA case_sensitive_like = ON", "PRAGMA temp_store = MEMORY", "ANALYZE");
      case DGCC, HSQLDB, HSQLDB_MVCC -> List.of();
    };
  }

  /** DuckDB would take minutes to insert row by row, so it reads files of what dgcc was given. */
  private static void copy(QuerySet set, Statement target) throws SQLException, IOException {
    Path file = Files.createTempFile("dgcc-bench", ".csv");
    try (Connection source = DriverManager.getConnection(Product.DGCC.url("source", null));
        Statement statement = source.createStatement()) {
      for (String table : set.tables()) {
        statement.execute(table);
      }
      set.fill(source);
      for (String table : set.tables()) {
        String name = table.split("\\s+", 4)[2];
        try (ResultSet rows = statement.executeQuery("SELECT * FROM " + name)) {
          write(rows, file);
        }
        target.execute(
            "COPY %s FROM '%s' (AUTO_DETECT false, HEADER false)"
                .formatted(name, file.toString().replace("'", "''")));
      }
    } finally {
      Files.delete(file);
    }
  }

  private static void write(ResultSet rows, Path file) throws SQLException, IOException {
    int columns = rows.getMetaData().getColumnCount();
    try (Writer out = Files.newBufferedWriter(file)) {
      while (rows.next()) {
        for (int column = 1; column <= columns; column++) {
          String value = rows.getString(column);
          if (value != null) {
            out.write('"' + value.replace("\"", "\"\"") + '"');
          }
          out.write(column == columns ? '\n' : ',');
        }
      }
    }
  }
}
