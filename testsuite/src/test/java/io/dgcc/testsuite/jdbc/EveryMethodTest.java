package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.primitives.Primitives;
import io.dgcc.driver.DgccDataSource;
import io.dgcc.testsuite.remote.Reach;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.JDBCType;
import java.sql.NClob;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Executor;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Calls every method of JDBC's interfaces, each on a fresh object, both open and closed. */
@ParameterizedClass
@EnumSource(Reach.class)
class EveryMethodTest {
  /** The optional methods that are refused. {@code docs/jdbc.md} lists them. */
  private static final Pattern REFUSED =
      Pattern.compile(
          "update[A-Z].*|(insert|delete|refresh)Row|cancelRowUpdates|moveTo(Insert|Current)Row|getCursorName"
              + "|[gs]et(Ref|RowId|SQLXML|UnicodeStream)|create(SQLXML|Struct)|.*ShardingKey.*|createConnectionBuilder|getParentLogger");

  /** What JDBC lets a closed object answer, or does not say must fail. */
  private static final Pattern OUTLASTS_CLOSING =
      Pattern.compile(
          "close|isClosed|isValid|abort|free|unwrap|isWrapperFor|(begin|end)Request|enquote.*|isSimpleIdentifier");

  private static final String QUERY = "SELECT p FROM t";

  @Parameter Reach reach;

  private interface Maker {
    Object make(Connection connection) throws SQLException;
  }

  private record Subject(Class<?> type, Maker maker) {
    @Override
    public String toString() {
      return type.getSimpleName();
    }
  }

  static List<Subject> subjects() {
    return List.of(
        new Subject(java.sql.Driver.class, connection -> DriverManager.getDriver("jdbc:dgcc:mem:")),
        new Subject(DataSource.class, connection -> new DgccDataSource("jdbc:dgcc:mem:")),
        new Subject(Connection.class, connection -> connection),
        new Subject(DatabaseMetaData.class, Connection::getMetaData),
        new Subject(Statement.class, Connection::createStatement),
        new Subject(
            PreparedStatement.class,
            connection -> call(connection.prepareStatement("CALL echo(?)"))),
        new Subject(
            CallableStatement.class, connection -> call(connection.prepareCall("{call echo(?)}"))),
        new Subject(
            ParameterMetaData.class,
            connection -> connection.prepareStatement("CALL echo(?)").getParameterMetaData()),
        new Subject(
            ResultSetMetaData.class,
            connection -> connection.prepareStatement(QUERY).getMetaData()),
        new Subject(
            ResultSet.class,
            connection -> {
              ResultSet rows =
                  connection
                      .createStatement(
                          ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY)
                      .executeQuery(QUERY);
              rows.next();
              return rows;
            }),
        new Subject(Blob.class, connection -> sample(Blob.class, connection)),
        new Subject(NClob.class, connection -> sample(NClob.class, connection)),
        new Subject(Array.class, connection -> sample(Array.class, connection)));
  }

  private static PreparedStatement call(PreparedStatement call) throws SQLException {
    call.setString(1, null);
    call.execute();
    return call;
  }

  @ParameterizedTest
  @MethodSource("subjects")
  void eachMethodWorksOrIsOptionalAndRefused(Subject subject) throws Exception {

    List<String> faults = new ArrayList<>();
    try (Reach.Site site = reach.open();
        Connection owner = site.connect("")) {
      owner
          .createStatement()
          .execute(
              "CREATE TABLE t (p VARCHAR); INSERT INTO t VALUES NULL; CREATE PROCEDURE echo(INOUT p VARCHAR) SET p = p");
      for (Method method : subject.type.getMethods()) {
        try (Connection connection = site.connect(";AUTOCOMMIT=FALSE")) {
          Object target = subject.maker.make(connection);
          Object[] arguments = arguments(subject.type, method, connection);
          boolean refused =
              REFUSED.matcher(method.getName()).matches() && subject.type != DatabaseMetaData.class;
          boolean takesText =
              PreparedStatement.class.isAssignableFrom(subject.type)
                  && method.getName().matches("execute.*|addBatch")
                  && arguments.length > 0;
          String outcome = invoke(method, target, arguments);
          if (!outcome.equals(refused ? "refused" : takesText ? "90130" : "works")) {
            faults.add(method + ": " + outcome);
          }
          if (close(target)
              && !refused
              && !takesText
              && !OUTLASTS_CLOSING.matcher(method.getName()).matches()
              && !invoke(method, target, arguments).equals("90007")) {
            faults.add(method + " when closed: " + invoke(method, target, arguments));
          }
        }
      }
    }
    assertEquals("", String.join("\n", faults));
  }

  private static boolean close(Object target) throws Exception {
    if (target instanceof AutoCloseable closeable) {
      closeable.close();
    } else if (target instanceof Blob || target instanceof Clob || target instanceof Array) {
      target.getClass().getMethod("free").invoke(target);
    } else {
      return false;
    }
    return true;
  }

  private static String invoke(Method method, Object target, Object[] arguments)
      throws IllegalAccessException {
    try {
      method.invoke(target, arguments);
      return "works";
    } catch (InvocationTargetException e) {
      return e.getCause() instanceof SQLFeatureNotSupportedException
          ? "refused"
          : e.getCause() instanceof SQLException failure
              ? failure.getSQLState()
              : e.getCause().toString();
    }
  }

  private static Object[] arguments(Class<?> type, Method method, Connection connection)
      throws Exception {
    String name = method.getName();
    Class<?>[] types = method.getParameterTypes();
    Object[] arguments = new Object[types.length];
    boolean cursorOptions =
        name.matches("createStatement|prepare.*")
            && Collections.frequency(List.of(types), int.class) > 1;
    Iterator<Integer> options =
        List.of(
                ResultSet.TYPE_FORWARD_ONLY,
                ResultSet.CONCUR_READ_ONLY,
                ResultSet.HOLD_CURSORS_OVER_COMMIT)
            .iterator();
    for (int i = 0; i < types.length; i++) {
      if (types[i] == String.class) {
        arguments[i] =
            name.matches("execute.*Update|addBatch")
                ? "INSERT INTO t VALUES 'x'"
                : name.matches("execute.*|prepare.*")
                    ? QUERY
                    : name.equals("setSchema") ? "PUBLIC" : "P";
      } else if (types[i] == int.class) {
        arguments[i] =
            cursorOptions
                ? options.next()
                : name.equals("setFetchDirection")
                    ? ResultSet.FETCH_FORWARD
                    : name.matches("setBytes|setString") && i == 2 ? 0 : Types.CHAR;
      } else {
        arguments[i] =
            types[i] == Class.class
                ? (name.equals("getObject") ? String.class : type)
                : sample(types[i], connection);
      }
    }
    return arguments;
  }

  private static Object sample(Class<?> type, Connection connection) throws SQLException {
    if (type == Savepoint.class) {
      return connection.setSavepoint();
    }
    Blob blob = connection.createBlob();
    blob.setBytes(1, new byte[] {1, 2});
    NClob clob = connection.createNClob();
    clob.setString(1, "text");
    Class<?> boxed = Primitives.wrap(type);
    return Stream.of(
            "text",
            true,
            (byte) 1,
            (short) 1,
            1L,
            1f,
            1d,
            BigDecimal.ONE,
            new byte[] {1},
            new int[] {1},
            new String[] {"P"},
            new Date(0),
            new Time(0),
            new Timestamp(0),
            Calendar.getInstance(),
            JDBCType.VARCHAR,
            new HashMap<>(),
            new Properties(),
            new ByteArrayInputStream(new byte[] {1}),
            new StringReader("text"),
            (Executor) Runnable::run,
            blob,
            clob,
            connection.createArrayOf("INTEGER", new Object[] {1}))
        .filter(boxed::isInstance)
        .findFirst()
        .orElse(null);
  }
}
