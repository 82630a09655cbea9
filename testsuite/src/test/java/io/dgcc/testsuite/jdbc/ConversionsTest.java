package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import com.google.common.collect.ImmutableMap;
import com.google.common.io.CharStreams;
import java.io.InputStream;
import java.io.Reader;
import java.lang.reflect.InvocationTargetException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** JDBC's conversion tables, in both directions, against H2. */
class ConversionsTest extends Connected {
  private static final ImmutableMap<String, String> SAMPLES =
      ImmutableMap.<String, String>builder()
          .put("BOOLEAN", "TRUE")
          .put("TINYINT", "-7")
          .put("SMALLINT", "300")
          .put("INT", "70000")
          .put("BIGINT", "5000000000")
          .put("DECIMAL(6,2)", "12.50")
          .put("DECFLOAT", "1E3")
          .put("REAL", "1.5")
          .put("DOUBLE", "-2.5")
          .put("CHAR(4)", "'12'")
          .put("VARCHAR", "'2024-02-29 10:11:12.5'")
          .put("VARCHAR(40)", "'true'")
          .put("CLOB", "'1'")
          .put("BINARY(4)", "X'00000141'")
          .put("VARBINARY", "X'31'")
          .put("BLOB", "X'31'")
          .put("DATE", "'2024-02-29'")
          .put("TIME(3)", "'10:11:12.5'")
          .put("TIMESTAMP(9)", "'2024-02-29 10:11:12.123456789'")
          .put("TIMESTAMP WITH TIME ZONE", "'2024-02-29 23:11:12-05:30'")
          .put("UUID", "'12345678-1234-1234-1234-123456789abc'")
          .put("ENUM('a', 'b')", "'b'")
          .put("INT ARRAY", "ARRAY[1, NULL]")
          .buildOrThrow();

  @SuppressWarnings("JavaUtilDate") // JDBC accepts the class.
  private static final List<Object> OBJECTS =
      List.of(
          true,
          (byte) 1,
          (short) 300,
          70_000,
          5_000_000_000L,
          1.5f,
          -2.5,
          new BigDecimal("12.345"),
          new BigDecimal("1E+2"),
          BigInteger.TWO,
          "1",
          "a",
          '1',
          new byte[] {0, 0, 0, 49},
          Date.valueOf("2024-02-29"),
          Time.valueOf("10:11:12"),
          Timestamp.valueOf("2024-02-29 10:11:12.123456789"),
          new java.util.Date(1_700_000_000_123L),
          LocalDate.of(1500, 3, 1),
          LocalTime.NOON,
          LocalDateTime.of(2024, 2, 29, 1, 2),
          OffsetDateTime.parse("2024-02-29T23:00-05:30"),
          Instant.ofEpochSecond(1_700_000_000),
          ZonedDateTime.parse("2024-07-01T01:00+02:00[Europe/Paris]"),
          new UUID(1, 2),
          new Integer[] {1, null});

  private static final List<Class<?>> CLASSES =
      List.of(
          Object.class,
          String.class,
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigDecimal.class,
          BigInteger.class,
          byte[].class,
          Date.class,
          Time.class,
          Timestamp.class,
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          OffsetDateTime.class,
          Instant.class,
          ZonedDateTime.class,
          UUID.class,
          Reader.class,
          InputStream.class,
          Array.class,
          Integer[].class);

  private interface Probe {
    Object on(Connection connection) throws Exception;
  }

  private final List<String> differences = new ArrayList<>();

  private void compare(String what, Connection h2, Probe probe) throws Exception {
    String expected = outcome(h2, probe);
    String actual = outcome(connection, probe);
    // dgcc reads a large object as it does any string.
    boolean known =
        (expected.equals("refused") && what.matches("[BC]LOB .*"))
            || what.matches("[BC]LOB as Array");
    if (!expected.equals(actual) && !known) {
      differences.add(what + ": H2 " + expected + ", dgcc " + actual);
    }
  }

  private static String outcome(Connection connection, Probe probe) throws Exception {
    try {
      return show(probe.on(connection));
    } catch (SQLException e) {
      return "refused";
    }
  }

  private static String show(Object value) throws Exception {
    if (value instanceof Array array) {
      return Arrays.deepToString((Object[]) array.getArray());
    } else if (value instanceof Clob clob) {
      return show(clob.getCharacterStream());
    } else if (value instanceof Blob blob) {
      return show(blob.getBinaryStream());
    } else if (value instanceof Reader reader) {
      return CharStreams.toString(reader);
    } else if (value instanceof InputStream in) {
      return show(in.readAllBytes());
    }
    return value == null
        ? "null"
        : value.getClass().getSimpleName() + Arrays.deepToString(new Object[] {value});
  }

  private static ResultSet row(PreparedStatement query) throws SQLException {
    ResultSet row = query.executeQuery();
    row.next();
    return row;
  }

  @Test
  void everyTypeReadsAsEveryClass() throws Exception {
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      for (String type : SAMPLES.keySet()) {
        String sql = "SELECT CAST(" + SAMPLES.get(type) + " AS " + type + ")";
        for (Class<?> wanted : CLASSES) {
          compare(
              type + " as " + wanted.getSimpleName(),
              h2,
              on ->
                  wanted == Object.class
                      ? row(on.prepareStatement(sql)).getObject(1)
                      : row(on.prepareStatement(sql)).getObject(1, wanted));
        }
        for (String getter :
            List.of(
                "String",
                "Boolean",
                "Byte",
                "Short",
                "Int",
                "Long",
                "Float",
                "Double",
                "BigDecimal",
                "Date",
                "Time",
                "Timestamp")) {
          compare(type + " get" + getter, h2, on -> get(row(on.prepareStatement(sql)), getter));
        }
        compare(
            type + " described",
            h2,
            on -> {
              ResultSetMetaData column = on.prepareStatement(sql).getMetaData();
              return List.of(
                      column.getColumnType(1),
                      column.getColumnTypeName(1),
                      column.getScale(1),
                      column.isSigned(1))
                  .toString();
            });
        ResultSet row = row(connection.prepareStatement(sql));
        assertInstanceOf(Class.forName(row.getMetaData().getColumnClassName(1)), row.getObject(1));
      }
    }
    assertEquals("", String.join("\n", differences));
  }

  private static Object get(ResultSet row, String getter) throws Exception {
    try {
      return ResultSet.class.getMethod("get" + getter, int.class).invoke(row, 1);
    } catch (InvocationTargetException e) {
      throw (Exception) e.getCause();
    }
  }

  @Test
  void everyClassIsStoredInEveryType() throws Exception {
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      for (String type : SAMPLES.keySet()) {
        String create = "DROP TABLE IF EXISTS t; CREATE TABLE t (v " + type + ")";
        h2.createStatement().execute(create);
        statement.execute(create);
        for (Object value : OBJECTS) {
          compare(
              show(value) + " into " + type,
              h2,
              on -> {
                PreparedStatement insert =
                    on.prepareStatement("SELECT v FROM FINAL TABLE (INSERT INTO t VALUES ?)");
                insert.setObject(1, value);
                return row(insert).getString(1);
              });
        }
        PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES ?");
        for (JDBCType code : JDBCType.values()) {
          insert.setNull(1, code.getVendorTypeNumber());
          assertEquals(1, insert.executeUpdate());
        }
      }
    }
    assertEquals("", String.join("\n", differences));
  }
}
