package io.dgcc.bench.run;

import io.dgcc.bench.workload.Workload;
import io.dgcc.parser.ScriptSplitter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** A database under test, with the fastest settings that keep the workloads' invariants. */
public enum Product {
  DGCC("dgcc"),
  H2("h2"),
  /** With table locks, its default. */
  HSQLDB("hsqldb"),
  /** Statements only: in this mode, concurrent procedure calls can hang. */
  HSQLDB_MVCC("hsqldb-mvcc"),
  SQLITE("sqlite");

  private final String label;

  Product(String label) {
    this.label = label;
  }

  @Override
  public String toString() {
    return label;
  }

  public boolean offers(Mode mode) {
    return switch (mode) {
      case PIPELINED -> this == DGCC;
      case PROCEDURES -> this == DGCC || this == HSQLDB;
      case STATEMENTS -> true;
    };
  }

  /** H2 has no setting that syncs each commit. */
  public boolean syncsCommits() {
    return this != H2;
  }

  /** SQLite has one writer, so taking turns on one connection beats its busy handler. */
  boolean sharesOneConnection() {
    return this == SQLITE;
  }

  /** The URL of a database in memory or, with a directory, of one that syncs every commit. */
  public String url(String name, @Nullable Path directory) {
    String place = directory == null ? "mem:" + name : "file:" + directory.resolve(name);
    return switch (this) {
      case DGCC -> "jdbc:dgcc:" + place + ";DB_CLOSE_DELAY=0";
      case H2 -> "jdbc:h2:" + place + ";LOCK_TIMEOUT=500;QUERY_CACHE_SIZE=64";
      case HSQLDB, HSQLDB_MVCC ->
          "jdbc:hsqldb:"
              + place
              + ";shutdown=true;hsqldb.write_delay=false;hsqldb.log_size=0"
              + (this == HSQLDB_MVCC ? ";hsqldb.tx=mvcc" : "");
      case SQLITE ->
          "jdbc:sqlite:"
              + (directory == null
                  ? ":memory:?"
                  : directory.resolve(name)
                      + "?journal_mode=WAL&synchronous=FULL&locking_mode=EXCLUSIVE&")
              + "cache_size=-2000000&jdbc.get_generated_keys=false";
    };
  }

  /** Creates and fills a workload's tables. */
  public void load(Connection connection, Workload workload) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (ScriptSplitter.Part part : ScriptSplitter.split(workload.script()).statements()) {
        String sql = part.text();
        if (this == SQLITE && sql.contains("PRIMARY KEY (")) {
          statement.execute(sql + " WITHOUT ROWID");
        } else if (offers(Mode.PROCEDURES) || !sql.contains("CREATE PROCEDURE")) {
          statement.execute(sql);
        }
      }
    }
    connection.setAutoCommit(this == DGCC);
    workload.fill(connection);
    connection.setAutoCommit(true);
  }
}
