package io.dgcc.driver.error;

import com.google.common.primitives.Ints;
import io.dgcc.engine.program.Failures;
import io.dgcc.session.Client;
import io.dgcc.session.Database;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLInvalidAuthorizationSpecException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLNonTransientException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes each {@link SQLException}, of the subclass that its SQLSTATE calls for. */
public final class Errors {
  /** H2's vendor codes, where they are not the SQLSTATE read as a number. */
  private static final Map<String, Integer> VENDOR_CODES =
      Map.ofEntries(
          Map.entry("40001", 0),
          Map.entry("21S02", 21002),
          Map.entry("42S01", 42101),
          Map.entry("42S02", 42102),
          Map.entry("42S11", 42111),
          Map.entry("42S12", 42112),
          Map.entry("42S21", 42121),
          Map.entry("42S22", 42122),
          Map.entry("0A000", 50100),
          Map.entry("HY000", 50000),
          Map.entry("HY004", 50004),
          Map.entry("HYC00", 50100),
          Map.entry("HYT00", 50200));

  /** Work that may fail as the engine does. */
  public interface Work<T> {
    T get() throws SQLException;
  }

  private Errors() {}

  public static SQLException of(DbException failure) {
    return make(failure.sqlState(), String.valueOf(failure.getMessage()), failure.getCause());
  }

  public static SQLException of(SqlState state, String message) {
    return make(state.code(), message, null);
  }

  public static SQLException unsupported(String feature) {
    return of(DbException.unsupported(feature));
  }

  public static SQLException closed(String what) {
    return of(SqlState.OBJECT_CLOSED, "The " + what + " is closed");
  }

  public static SQLException invalid(String what, @Nullable Object value) {
    return of(SqlState.INVALID_VALUE, "Invalid " + what + ": " + value);
  }

  public static void checkOpen(Client client) throws SQLException {
    checkNotClosedByUser(client);
    if (client.isClosed()) {
      throw of(Database.closedError());
    }
  }

  public static void checkNotClosedByUser(Client client) throws SQLException {
    if (client.isClosedByUser()) {
      throw closed("connection");
    }
  }

  /** Checks a place that counts from 1. */
  public static void checkIndex(String what, int index, int count) throws SQLException {
    if (index < 1 || index > count) {
      throw of(
          SqlState.INVALID_VALUE,
          "There is no "
              + what
              + " "
              + index
              + (count == 0 ? "; there are none" : "; they count from 1 to " + count));
    }
  }

  public static void checkNotNegative(String what, long value) throws SQLException {
    if (value < 0) {
      throw invalid(what, value);
    }
  }

  public static <T> T translate(Work<T> work) throws SQLException {
    try {
      return work.get();
    } catch (RuntimeException | StackOverflowError e) {
      throw of(Failures.of(e));
    }
  }

  public static void run(Runnable work) throws SQLException {
    try {
      work.run();
    } catch (DbException e) {
      throw of(e);
    }
  }

  private static SQLException make(String state, String message, @Nullable Throwable cause) {
    int code = vendorCode(state);
    return switch (category(state)) {
      case "08" -> new SQLNonTransientConnectionException(message, state, code, cause);
      case "0A" -> new SQLFeatureNotSupportedException(message, state, code, cause);
      case "21", "22" -> new SQLDataException(message, state, code, cause);
      case "23" -> new SQLIntegrityConstraintViolationException(message, state, code, cause);
      case "28" -> new SQLInvalidAuthorizationSpecException(message, state, code, cause);
      case "40" -> new SQLTransactionRollbackException(message, state, code, cause);
      case "07", "42" -> new SQLSyntaxErrorException(message, state, code, cause);
      case "57" -> new SQLTimeoutException(message, state, code, cause);
      default -> new SQLNonTransientException(message, state, code, cause);
    };
  }

  /**
   * The standard's class for a state. An unknown outcome is no rollback, so it must not invite a
   * retry.
   */
  private static String category(String state) {
    return switch (state) {
      case "40003", "90020", "90030", "90046", "90048", "90098", "90113", "90146" -> "08";
      case "90008", "90012", "90014", "90053" -> "22";
      case "21S02",
          "90015",
          "90016",
          "90017",
          "90022",
          "90023",
          "90035",
          "90036",
          "90037",
          "90038",
          "90045",
          "90054",
          "90057",
          "90059",
          "90068",
          "90078",
          "90079",
          "90080",
          "90081",
          "90083",
          "90084",
          "90085",
          "90090",
          "90106",
          "90107",
          "90110",
          "90136",
          "90145",
          "90150",
          "90151",
          "90153",
          "90154",
          "54011" ->
          "42";
      case "HYC00" -> "0A";
      case "HYT00" -> "57";
      default -> state.substring(0, Math.min(2, state.length()));
    };
  }

  private static int vendorCode(String state) {
    Integer code = VENDOR_CODES.get(state);
    if (code == null) {
      code = Ints.tryParse(state);
    }
    return code == null ? 0 : code;
  }
}
