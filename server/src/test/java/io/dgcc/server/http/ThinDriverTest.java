package io.dgcc.server.http;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.server.ServerOptions;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Connection;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Avatica's own driver, in both of its serializations. */
class ThinDriverTest {
  private static long count(Connection connection) throws SQLException {
    ResultSet rows = connection.createStatement().executeQuery("SELECT COUNT(*) FROM t");
    assertTrue(rows.next());
    return rows.getLong(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "protobuf"})
  void carriesEveryType(String serialization) throws Exception {
    Map<String, Object> values = new LinkedHashMap<>();
    values.put("BOOLEAN", true);
    values.put("TINYINT", -3);
    values.put("SMALLINT", 300);
    values.put("BIGINT", Long.MIN_VALUE);
    values.put("NUMERIC(30, 2)", new BigDecimal("1234567890123456789012.50"));
    values.put("DECFLOAT", new BigDecimal("0.125"));
    values.put("REAL", 1.5f);
    values.put("DOUBLE", 0.1);
    values.put("CHAR(2)", "é\"");
    values.put("CLOB", "long");
    values.put("DATE", Date.valueOf("1969-07-20"));
    values.put("TIME", Time.valueOf("23:59:58"));
    values.put("TIMESTAMP", Timestamp.valueOf("2024-02-29 01:02:03.456"));
    values.put("TIMESTAMP WITH TIME ZONE", "2024-02-29 01:02:03+05:30");
    values.put("TIME WITH TIME ZONE", "01:02:03+01");
    values.put("UUID", "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11");
    values.put("ENUM('a', 'b')", "b");
    values.put("JSON", "{\"a\":[1]}");
    values.put("INTERVAL DAY", "INTERVAL '3' DAY");
    try (Served served = new Served(new ServerOptions());
        Connection thin = served.thin("serialization=" + serialization, "dgcc", "pass:wörd")) {
      for (Map.Entry<String, Object> value : values.entrySet()) {
        ResultSet rows = roundTrip(thin, value.getKey(), value.getValue());
        assertEquals(value.getValue().toString(), rows.getObject(1).toString(), value.getKey());
        assertTrue(rows.next());
        assertNull(rows.getObject(1), value.getKey());
      }
      byte[] bytes = {0, -1, 7};
      assertArrayEquals(bytes, roundTrip(thin, "BLOB", bytes).getBytes(1));
      Array numbers = thin.createArrayOf("BIGINT", new Object[] {1L, 2L});
      assertEquals("[1, 2]", roundTrip(thin, "BIGINT ARRAY", numbers).getArray(1).toString());
      Array texts = thin.createArrayOf("VARCHAR", new Object[] {"a", null});
      assertEquals(
          "[a, null]", roundTrip(thin, "VARCHAR(3) ARRAY[5]", texts).getArray(1).toString());
    }
  }

  /** Stores a value and a null, and stands on the value. */
  private static ResultSet roundTrip(Connection thin, String type, Object value)
      throws SQLException {
    thin.createStatement().execute("DROP TABLE IF EXISTS v; CREATE TABLE v (v " + type + ")");
    PreparedStatement insert = thin.prepareStatement("INSERT INTO v VALUES (?), (?)");
    if (value instanceof Array array) {
      insert.setArray(1, array);
    } else {
      insert.setObject(1, value);
    }
    insert.setNull(2, Types.NULL);
    assertEquals(2, insert.executeUpdate());
    ResultSet rows = thin.createStatement().executeQuery("SELECT v FROM v");
    assertTrue(rows.next());
    return rows;
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "protobuf"})
  void runsTransactionsBatchesAndCalls(String serialization) throws Exception {
    String basic = ";authentication=BASIC;avatica_user=guest;avatica_password=other";
    try (Served served = new Served(new ServerOptions());
        Connection thin = served.thin("serialization=" + serialization + basic, "", "")) {
      assertEquals("42501", assertThrows(SQLException.class, () -> count(thin)).getSQLState());
      served.run(
          "CREATE PROCEDURE twice(IN n INT, OUT m BIGINT) SET m = 2 * n; GRANT ALL ON t TO guest;"
              + " GRANT EXECUTE ON PROCEDURE twice TO guest");
      thin.setAutoCommit(false);
      PreparedStatement insert = thin.prepareStatement("INSERT INTO t VALUES (?)");
      for (int id = 0; id < 2_500; id++) {
        insert.setInt(1, id);
        insert.addBatch();
      }
      assertEquals(2_500, Arrays.stream(insert.executeBatch()).sum());
      thin.commit();
      Statement statement = thin.createStatement();
      statement.addBatch("DELETE FROM t WHERE id < 10");
      statement.addBatch("DELETE FROM t");
      assertArrayEquals(new int[] {10, 2_490}, statement.executeBatch());
      thin.rollback();

      ResultSet rows = statement.executeQuery("SELECT id FROM t ORDER BY id");
      for (int id = 0; id < 2_500; id++) {
        assertTrue(rows.next());
        assertEquals(id, rows.getInt("ID"));
      }
      assertFalse(rows.next());
      assertEquals(
          "23505",
          assertThrows(SQLException.class, () -> statement.execute("INSERT INTO t VALUES (1)"))
              .getSQLState());

      PreparedStatement call = thin.prepareStatement("CALL twice(?, ?)");
      call.setInt(1, 21);
      call.setNull(2, Types.BIGINT);
      ResultSet outs = call.executeQuery();
      assertTrue(outs.next());
      assertEquals(42, outs.getLong(1));

      ResultSet columns = thin.getMetaData().getColumns(null, "PUBLIC", "T", null);
      assertTrue(columns.next());
      assertEquals(Types.INTEGER, columns.getInt("DATA_TYPE"));
      assertTrue(thin.getMetaData().getTables(null, null, "T", null).next());
      assertTrue(thin.getMetaData().getTypeInfo().next());
      assertEquals(
          Connection.TRANSACTION_SERIALIZABLE, thin.getMetaData().getDefaultTransactionIsolation());
    }
  }

  @Test
  void refusesAWrongPassword() throws Exception {
    try (Served served = new Served(new ServerOptions())) {
      Exception e = assertThrows(Exception.class, () -> served.thin("", "dgcc", "guess"));
      assertTrue(e.toString().contains("Wrong user name or password"), e::toString);
    }
  }
}
