package io.dgcc.server.http;

import io.dgcc.driver.Driver;
import io.dgcc.driver.local.LocalBackend;
import io.dgcc.server.host.Host;
import io.dgcc.server.host.Limit;
import io.dgcc.session.Client;
import io.dgcc.session.Replication;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** One of Avatica's connections, with its statements. Its requests run one at a time. */
final class OpenConnection {
  /** What a request does with it. */
  interface Work<T> {
    T with(OpenConnection connection) throws SQLException;
  }

  /** Results that have rows left to fetch. Each may hold a snapshot and a thread. */
  private static final int MOST_RESULTS = 1_000;

  final String id;
  final Connection jdbc;
  private final Client client;
  private final Host host;

  // The lock guards these.
  private final ReentrantLock lock = new ReentrantLock();
  private final Map<Integer, OpenStatement> statements = new HashMap<>();
  private final Set<Integer> unfinished = new HashSet<>();
  private int lastStatement;
  private long usedNanos = System.nanoTime();
  private boolean retired;

  OpenConnection(String id, Client client, Host host) {
    this.id = id;
    this.client = client;
    this.host = host;
    client.session().limitIdleMillis(host.limit(Limit.IDLE_TRANSACTION_MILLIS));
    this.jdbc = Driver.over(new LocalBackend(client));
  }

  static DbException gone(String id) {
    return SqlState.CONNECTION_CLOSED.error(
        "Connection "
            + Literals.excerpt(id)
            + " is not open; it may have expired, and was then rolled back");
  }

  <T> T run(Work<T> work) throws SQLException {
    lock.lock();
    try {
      if (retired) {
        throw gone(id);
      } else if (isLost()) {
        throw SqlState.NOT_LEADER.error(
            "This node no longer serves the connection, as after a change of leader; connect again");
      }
      return work.with(this);
    } finally {
      usedNanos = System.nanoTime();
      lock.unlock();
    }
  }

  private boolean isLost() {
    Replication cluster = client.database().replication();
    return cluster != null && cluster.isLost();
  }

  /** Refuses further requests if none has come for so long, and says whether it does. */
  boolean retireIfIdle(long idleNanos) {
    if (!lock.tryLock()) {
      return false;
    }
    try {
      retired |= System.nanoTime() - usedNanos > idleNanos || isLost();
      return retired;
    } finally {
      lock.unlock();
    }
  }

  /** About how many bytes of values a frame may hold. */
  int frameBytes() {
    return host.limit(Limit.UNREAD_BYTES) / 2;
  }

  /** Registers a statement, or with null the place of one more result. */
  OpenStatement add(@Nullable Statement statement) throws SQLException {
    if (statements.size() >= host.limit(Limit.PREPARED_STATEMENTS)) {
      if (statement != null) {
        statement.close();
      }
      throw SqlState.LIMIT_EXCEEDED.error(
          "A connection may have at most " + statements.size() + " open statements");
    }
    OpenStatement added = new OpenStatement(this, ++lastStatement, statement);
    statements.put(lastStatement, added);
    return added;
  }

  /** Notes whether a statement has rows left to fetch. */
  void hasRows(int statement, boolean left) {
    if (left) {
      unfinished.add(statement);
    } else {
      unfinished.remove(statement);
    }
  }

  void checkRoomForResult() {
    if (unfinished.size() >= MOST_RESULTS) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "A connection may have at most " + MOST_RESULTS + " unfinished results");
    }
  }

  OpenStatement statement(int number) {
    OpenStatement found = statements.get(number);
    if (found == null) {
      throw SqlState.OBJECT_CLOSED.error("Statement " + number + " is not open");
    }
    return found;
  }

  void closeStatement(int number) throws SQLException {
    OpenStatement found = statements.remove(number);
    if (found != null) {
      found.close();
    }
  }

  /** Ends whatever runs, and rolls back. */
  void close() {
    client.abort();
    lock.lock();
    try {
      retired = true;
      client.close();
    } finally {
      lock.unlock();
    }
  }
}
