package io.dgcc.h2;

import io.dgcc.driver.error.Errors;
import io.dgcc.storage.error.SqlState;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.SQLClientInfoException;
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
import java.sql.SQLTransientException;
import java.util.Map;
import org.h2.api.ErrorCode;
import org.h2.jdbc.JdbcBatchUpdateException;
import org.h2.jdbc.JdbcException;
import org.h2.jdbc.JdbcSQLDataException;
import org.h2.jdbc.JdbcSQLException;
import org.h2.jdbc.JdbcSQLFeatureNotSupportedException;
import org.h2.jdbc.JdbcSQLIntegrityConstraintViolationException;
import org.h2.jdbc.JdbcSQLInvalidAuthorizationSpecException;
import org.h2.jdbc.JdbcSQLNonTransientConnectionException;
import org.h2.jdbc.JdbcSQLNonTransientException;
import org.h2.jdbc.JdbcSQLSyntaxErrorException;
import org.h2.jdbc.JdbcSQLTimeoutException;
import org.h2.jdbc.JdbcSQLTransactionRollbackException;
import org.h2.jdbc.JdbcSQLTransientException;
import org.jspecify.annotations.Nullable;

/**
 * Turns the driver's exceptions into H2's, which applications catch by class and tell apart by
 * code.
 */
public final class H2Errors {
  /** By SQLSTATE, the codes that the driver does not already give as H2 does. */
  private static final Map<String, Integer> CODES =
      Map.of(
          SqlState.DEADLOCK.code(), ErrorCode.DEADLOCK_1,
          SqlState.ARRAY_INDEX_OUT_OF_RANGE.code(), ErrorCode.ARRAY_ELEMENT_ERROR_2,
          SqlState.NULL_ARRAY_TARGET.code(), ErrorCode.NULL_VALUE_IN_ARRAY_TARGET,
          SqlState.NO_SUCH_SAVEPOINT.code(), ErrorCode.SAVEPOINT_IS_INVALID_1);

  private interface Kind {
    SQLException make(
        String message,
        @Nullable String sql,
        String state,
        int code,
        @Nullable Throwable cause,
        @Nullable String stackTrace);
  }

  private static final Map<Class<?>, Kind> KINDS =
      Map.of(
          SQLDataException.class,
          JdbcSQLDataException::new,
          SQLFeatureNotSupportedException.class,
          JdbcSQLFeatureNotSupportedException::new,
          SQLIntegrityConstraintViolationException.class,
          JdbcSQLIntegrityConstraintViolationException::new,
          SQLInvalidAuthorizationSpecException.class,
          JdbcSQLInvalidAuthorizationSpecException::new,
          SQLNonTransientConnectionException.class,
          JdbcSQLNonTransientConnectionException::new,
          SQLSyntaxErrorException.class,
          JdbcSQLSyntaxErrorException::new,
          SQLTimeoutException.class,
          JdbcSQLTimeoutException::new,
          SQLTransactionRollbackException.class,
          JdbcSQLTransactionRollbackException::new,
          SQLTransientException.class,
          JdbcSQLTransientException::new,
          SQLNonTransientException.class,
          JdbcSQLNonTransientException::new);

  private H2Errors() {}

  public static SQLException of(SqlState state, String message) {
    return of(Errors.of(state, message), null, null);
  }

  public static SQLException unsupported(String feature) {
    return of(
        SqlState.NOT_SUPPORTED, feature + " is not supported by dgcc, which stands in for H2");
  }

  /** The connection, if there is one, is asked about the constraint that a failure names. */
  static SQLException of(
      SQLException failure, @Nullable String sql, @Nullable Connection connection) {
    if (failure instanceof JdbcException || failure instanceof SQLClientInfoException) {
      return failure;
    } else if (failure instanceof BatchUpdateException batch && batch.getNextException() != null) {
      SQLException first = of(batch.getNextException(), sql, connection);
      SQLException result = new JdbcBatchUpdateException(first, batch.getLargeUpdateCounts());
      for (SQLException next = batch.getNextException().getNextException();
          next != null;
          next = next.getNextException()) {
        result.setNextException(of(next, sql, connection));
      }
      return result;
    }
    String state = String.valueOf(failure.getSQLState());
    return KINDS
        .getOrDefault(failure.getClass(), JdbcSQLException::new)
        .make(
            H2Messages.on(connection).of(failure),
            sql,
            state,
            CODES.getOrDefault(state, failure.getErrorCode()),
            failure.getCause(),
            null);
  }
}
