package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.storage.error.Limits;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A value comes back as it was stored. */
class ValuesTest extends Connected {
  private final TimeZone zone = TimeZone.getDefault();
  private final Locale locale = Locale.getDefault();

  @AfterEach
  void restoreDefaults() {
    TimeZone.setDefault(zone);
    Locale.setDefault(locale);
  }

  private static ResultSet row(PreparedStatement query) throws SQLException {
    ResultSet row = query.executeQuery();
    assertTrue(row.next());
    return row;
  }

  @ParameterizedTest
  @CsvSource({
    "UTC,en",
    "America/Sao_Paulo,tr",
    "Asia/Kathmandu,th-TH",
    "Pacific/Apia,ar-EG",
    "Europe/Amsterdam,ja-JP-u-ca-japanese"
  })
  void datesSurviveEveryZoneAndLocale(String zoneName, String language) throws SQLException {
    TimeZone.setDefault(TimeZone.getTimeZone(zoneName));
    Locale.setDefault(Locale.forLanguageTag(language));
    PreparedStatement echo =
        connection.prepareStatement(
            "select cast(? as date), cast(? as timestamp(9)), cast(? as time(3)) as id");
    for (String day :
        List.of(
            "0001-01-01",
            "1500-03-05",
            "1582-10-04",
            "1582-10-15",
            "1883-11-18",
            "1900-01-01",
            "1969-12-31",
            "2018-11-04",
            "9999-12-31")) {
      Timestamp stamp = Timestamp.valueOf(day + " 12:34:56.123456789");
      Time time = new Time(Time.valueOf("23:59:59").getTime() + 5);
      for (Calendar calendar :
          Arrays.asList(
              null, Calendar.getInstance(), Calendar.getInstance(TimeZone.getTimeZone("GMT-11")))) {
        echo.setDate(1, Date.valueOf(day));
        echo.setTimestamp(2, stamp, calendar);
        echo.setTime(3, time);
        ResultSet row = row(echo);
        assertEquals(day, row.getString(1));
        assertEquals(Date.valueOf(day), row.getDate(1));
        assertEquals(stamp, row.getTimestamp(2, calendar));
        assertEquals(time, row.getTime("id"));
      }
    }
    // No clock in São Paulo showed the first of these, and Samoa skipped the second's whole day.
    for (String moment :
        List.of("2018-11-04T00:30", "2011-12-30T12:00", "1582-10-10T00:00", "-0044-03-15T11:00")) {
      echo.setObject(2, LocalDateTime.parse(moment));
      assertEquals(LocalDateTime.parse(moment), row(echo).getObject(2, LocalDateTime.class));
      Array array =
          connection.createArrayOf("timestamp(3)", new Object[] {LocalDateTime.parse(moment)});
      assertEquals("[" + row(echo).getString(2) + "]", query("SELECT ?", array));
    }
    echo.setTimestamp(2, row(echo).getTimestamp(2));
    assertEquals("-0044-03-15 11:00:00", row(echo).getString(2));
  }

  @Test
  void aCalendarSaysWhoseClockAColumnShows() throws SQLException {
    statement.execute(
        "CREATE TABLE t (local_at TIMESTAMP, instant_at TIMESTAMP WITH TIME ZONE, on_day DATE)");
    Calendar tokyo = Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"));
    Timestamp stamp = Timestamp.from(Instant.parse("2024-01-01T20:00:00Z"));
    PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?)");
    insert.setTimestamp(1, stamp, tokyo);
    insert.setTimestamp(2, stamp, tokyo);
    insert.setDate(3, new Date(stamp.getTime()), tokyo);
    insert.execute();
    assertEquals("2024-01-02 05:00:00|2024-01-02 05:00:00+09|2024-01-02", query("SELECT * FROM t"));
    assertEquals(
        stamp, row(connection.prepareStatement("SELECT instant_at FROM t")).getTimestamp(1));
  }

  @Test
  void nothingThatTheUserKeepsCanChangeARow() throws SQLException {
    statement.execute("CREATE TABLE t (b VARBINARY, a INT ARRAY)");
    byte[] bytes = {65};
    int[] numbers = {1};
    PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?)");
    insert.setBytes(1, bytes);
    insert.setObject(2, numbers);
    bytes[0] = 66;
    numbers[0] = 2;
    insert.execute();
    ResultSet row = row(connection.prepareStatement("SELECT * FROM t"));
    row.getBytes(1)[0] = 67;
    row.getBlob(1).setBytes(1, bytes);
    ((Integer[]) row.getArray(2).getArray())[0] = 3;
    assertEquals("A|[1]", row.getString(1) + "|" + row.getString(2));
  }

  @Test
  void streamsAndLargeObjects() throws Exception {
    Clob clob = connection.createClob();
    clob.setCharacterStream(1).write("héllo wörld");
    clob.setString(7, "W");
    Blob blob = connection.createBlob();
    blob.setBinaryStream(1).write(new byte[] {1, 2, 3, 4});
    blob.truncate(3);
    PreparedStatement echo =
        connection.prepareStatement("SELECT CAST(? AS CLOB), CAST(? AS BLOB), ?, ?");
    echo.setClob(1, clob);
    echo.setBlob(2, blob);
    echo.setCharacterStream(3, new StringReader("abcdef"), 2);
    echo.setAsciiStream(4, new ByteArrayInputStream(new byte[] {65, 66}));
    ResultSet row = row(echo);
    assertEquals("Wörld", row.getClob(1).getSubString(7, 99));
    assertEquals(7, row.getClob(1).position("Wö", 2));
    assertArrayEquals(new byte[] {2, 3}, row.getBlob(2).getBinaryStream(2, 2).readAllBytes());
    assertEquals(-1, row.getBlob(2).position(new byte[] {4}, 1));
    assertEquals("abAB", row.getString(3) + row.getString(4));
    assertFails("90008", () -> row.getBlob(2).getBytes(0, 1));
    assertFails("90008", () -> row.getClob(1).getCharacterStream(2, 11));
  }

  @Test
  void aTargetTypeConverts() throws SQLException {
    PreparedStatement echo = connection.prepareStatement("SELECT ?, ?, ?, ?");
    echo.setObject(1, "12", Types.INTEGER);
    echo.setObject(2, 1.255, Types.DECIMAL, 2);
    echo.setObject(3, "2024-01-02", JDBCType.DATE);
    echo.setObject(4, Duration.ofMillis(1500));
    ResultSet row = row(echo);
    assertEquals(
        List.of(12, new BigDecimal("1.26"), Date.valueOf("2024-01-02"), Duration.ofMillis(1500)),
        List.of(row.getObject(1), row.getObject(2), row.getObject(3), row.getObject(4)));
    assertFails("22018", () -> echo.setObject(1, "twelve", Types.INTEGER));
  }

  @Test
  void valuesPastALimitAreRefused() throws SQLException {
    PreparedStatement echo = connection.prepareStatement("SELECT ?");
    Object[] cycle = new Object[1];
    cycle[0] = cycle;
    assertFails("54000", () -> echo.setObject(1, cycle));
    assertFails("22001", () -> echo.setObject(1, new int[Limits.ARRAY_ELEMENTS + 1]));
    assertThrows(
        SQLDataException.class, () -> echo.setBigDecimal(1, new BigDecimal("1E+999999999")));
    assertFails("22018", () -> echo.setObject(1, new Object()));
    assertFails(
        "22001",
        () ->
            echo.setBinaryStream(
                1,
                new InputStream() {
                  @Override
                  public int read() {
                    return 0;
                  }

                  @Override
                  public int read(byte[] into, int from, int length) {
                    return length;
                  }
                }));
  }
}
