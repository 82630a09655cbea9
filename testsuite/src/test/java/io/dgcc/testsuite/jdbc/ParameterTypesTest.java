package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.CharMatcher;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every setter on every type of column: whatever H2 answers, dgcc answers. */
class ParameterTypesTest extends Connected {
  private static final String ID = "00000000-0000-0001-0000-000000000002";

  /** Last comes a null, which must not depend on the plans that the others left. */
  private static final List<Object> VALUES =
      Arrays.asList(
          true,
          (byte) 1,
          (short) 1,
          1,
          300,
          1L,
          1.1f,
          1.1,
          new BigDecimal("1.5"),
          "1",
          "a",
          "true",
          "2024-02-29",
          ID,
          new byte[] {'1'},
          new byte[] {0, 0, 0, 1},
          new char[] {'1'},
          new StringBuilder("1").reverse(),
          Date.valueOf("2024-02-29"),
          Time.valueOf("10:11:12"),
          Timestamp.valueOf("2024-02-29 10:11:12"),
          OffsetDateTime.parse("2024-02-29T10:11:12Z"),
          UUID.fromString(ID),
          null);

  private static final List<String> STATEMENTS =
      List.of(
          "SELECT id FROM t WHERE v = ?",
          "SELECT id FROM t WHERE ? > v",
          "SELECT id FROM t WHERE v IN (?, ?)",
          "SELECT id FROM t WHERE v BETWEEN ? AND ?",
          "SELECT id FROM t WHERE v = ANY(?)",
          "SELECT id FROM t WHERE v LIKE ? || '%'",
          "SELECT id FROM t WHERE (v, id) = (?, 1)",
          "SELECT id FROM t WHERE ? IN (SELECT v FROM t)",
          "SELECT id FROM t a WHERE ? IN (SELECT v FROM t b WHERE b.id >= a.id)",
          "SELECT a.id FROM t a JOIN t b ON a.id = b.id AND b.v = ?",
          "SELECT v FROM FINAL TABLE (INSERT INTO t VALUES (3, ?))",
          "SELECT v FROM FINAL TABLE (UPDATE t SET v = ? WHERE id = 1)");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          BOOLEAN | TRUE | FALSE
          TINYINT | 1 | 2
          SMALLINT | 1 | 300
          INT | 1 | 2
          BIGINT | 1 | 2
          DECIMAL(6,2) | 1 | 1.5
          DECFLOAT | 1 | 1.5
          REAL | 1 | 1.1
          DOUBLE | 1 | 1.1
          CHAR(4) | '1' | '0'
          VARCHAR(40) | '1' | '0'
          VARCHAR(40) | '2024-02-29' | '2024-03-01'
          VARCHAR_IGNORECASE | 'A' | 'true'
          CLOB | '1' | '2'
          BINARY(4) | X'00000001' | X'31'
          VARBINARY(20) | X'31' | X'00000001'
          BLOB | X'31' | X'61'
          DATE | '2024-02-29' | '2024-03-01'
          TIME | '10:11:12' | '00:00:00'
          TIMESTAMP | '2024-02-29 10:11:12' | '2024-02-29 00:00:00'
          TIMESTAMP WITH TIME ZONE | '2024-02-29 10:11:12Z' | '2024-02-29 00:00:00Z'
          UUID | '00000000-0000-0001-0000-000000000002' | '00000000-0000-0001-0000-000000000003'
          ENUM('b', 'a') | 'a' | 'b'
          """)
  void everySetterMeetsAColumnAsInH2(String type, String first, String second) throws SQLException {
    String create =
        "CREATE TABLE t (id INT PRIMARY KEY, v %s); INSERT INTO t VALUES (1, %s), (2, %s)"
            .formatted(type, first, second);
    List<String> differences = new ArrayList<>();
    int answered = 0;
    // With an index H2 converts a list's items to the column's type, and so contradicts itself.
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:;QUERY_CACHE_SIZE=0")) {
      h2.createStatement().execute(create);
      statement.execute(create + (type.endsWith("LOB") ? "" : "; CREATE INDEX ON t (v)"));
      statement.execute("CREATE PROCEDURE echo(IN a %1$s, OUT b %1$s) SET b = a".formatted(type));
      h2.setAutoCommit(false);
      connection.setAutoCommit(false);
      for (String sql : STATEMENTS) {
        for (Object value : VALUES) {
          String expected = answer(h2, sql, value);
          if (expected.startsWith("refused")) {
            continue;
          }
          answered++;
          List<String> actual = new ArrayList<>(List.of(answer(connection, sql, value)));
          if (sql.contains("INSERT") && !(value instanceof Byte || value instanceof Short)) {
            actual.add(echo(value));
          }
          // To compare a TIME with a date needs today's, which dgcc refuses to assume.
          actual.removeIf(
              each ->
                  each.equals(expected) || (each.equals("refused 0A000") && isTime(type, value)));
          if (!actual.isEmpty()) {
            differences.add(
                "%s with %s: H2 %s, dgcc %s"
                    .formatted(sql, Arrays.deepToString(new Object[] {value}), expected, actual));
          }
        }
      }
    }
    assertEquals("", String.join("\n", differences));
    assertTrue(answered > 2 * STATEMENTS.size());
  }

  private static boolean isTime(String type, Object value) {
    return type.equals("TIME") || value instanceof Time;
  }

  private static String answer(Connection on, String sql, Object value) throws SQLException {
    try (PreparedStatement query = on.prepareStatement(sql)) {
      for (int index = 1; index <= CharMatcher.is('?').countIn(sql); index++) {
        if (sql.contains("ANY")) {
          query.setObject(index, new Object[] {element(value)});
        } else {
          set(query, index, value);
        }
      }
      List<String> rows = new ArrayList<>();
      for (ResultSet row = query.executeQuery(); row.next(); ) {
        rows.add(String.valueOf(row.getString(1)));
      }
      return rows.stream().sorted().toList().toString();
    } catch (SQLException e) {
      return "refused " + e.getSQLState();
    } finally {
      on.rollback();
    }
  }

  /** An array holds no streams. */
  private static Object element(Object value) {
    return value instanceof StringBuilder || value instanceof char[] ? "1" : value;
  }

  private String echo(Object value) {
    try (CallableStatement call = connection.prepareCall("CALL echo(?, ?)")) {
      set(call, 1, value);
      call.execute();
      return "[" + call.getString(2) + "]";
    } catch (SQLException e) {
      return "refused " + e.getSQLState();
    }
  }

  /** Uses the class's own setter. Characters stand for a reader, and a builder for a stream. */
  private static void set(PreparedStatement query, int index, Object value) throws SQLException {
    if (value == null) {
      query.setNull(index, Types.OTHER);
    } else if (value instanceof char[] characters) {
      query.setCharacterStream(index, new StringReader(new String(characters)));
    } else if (value instanceof StringBuilder) {
      query.setBinaryStream(index, new ByteArrayInputStream(new byte[] {'1'}));
    } else if (value instanceof Timestamp stamp) {
      query.setTimestamp(index, stamp);
    } else if (value instanceof Date date) {
      query.setDate(index, date);
    } else if (value instanceof Time time) {
      query.setTime(index, time);
    } else {
      query.setObject(index, value);
    }
  }

  @Test
  void paddingIsIgnoredAsInH2() {
    assertEquals(query("SELECT TRUE"), query("SELECT CAST('a' AS CHAR(3)) = ?", List.of("a")));
    String sql = "SELECT CAST('a' AS CHAR(3)) LIKE ?";
    assertEquals(query("SELECT TRUE"), query(sql, "a"));
    assertEquals(query("SELECT TRUE"), query(sql, "a__"));
    assertEquals(query("SELECT FALSE"), query(sql, "_"));
  }

  @Test
  void aConvertedParameterStillSeeksTheIndex() throws SQLException {
    assertSeeks("VARBINARY(9)", "X'31'", "X'32'", "1");
    assertSeeks("VARCHAR(9)", "'1'", "'2'", new byte[] {'1'});
    assertSeeks("BOOLEAN", "TRUE", "FALSE", 1);
    assertSeeks("BOOLEAN", "TRUE", "FALSE", "true");
    assertSeeks("INT", "1", "2", true);
    assertSeeks("INT", "1", "2", "1");
    assertSeeks("ENUM('a', 'b')", "'a'", "'b'", 1);
    assertSeeks("UUID", "'" + ID + "'", "'" + new UUID(0, 0) + "'", ID);
    assertSeeks("DATE", "'2024-02-29'", "'2024-03-01'", "2024-02-29");
  }

  /** A scan would divide by the other row's zero. */
  private void assertSeeks(String type, String sought, String other, Object value)
      throws SQLException {
    try (Connection seeker = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      seeker
          .createStatement()
          .execute(
              "CREATE TABLE t (v %s PRIMARY KEY, id INT); INSERT INTO t VALUES (%s, 1); INSERT INTO t VALUES (%s, 0)"
                  .formatted(type, sought, other));
      String query = "SELECT id FROM t WHERE 1 / id = 1 AND ";
      for (String condition : List.of("v = ?", "v IN (?, ?)", "v = ANY(?)")) {
        assertEquals("[1]", answer(seeker, query + condition, value), type + " " + condition);
      }
      assertEquals("refused 22012", answer(seeker, query + "id = ?", 1));
    }
  }
}
