package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.testsuite.remote.Reach;
import java.io.IOException;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** With no calendar, JDBC's older classes go by the connection's zone and not by the JVM's. */
@SuppressWarnings("JavaUtilDate") // JDBC accepts the class.
@ParameterizedClass
@EnumSource(Reach.class)
class ZonesTest {
  private static final List<String> TYPES =
      List.of("DATE", "TIME(3)", "TIMESTAMP(9)", "TIMESTAMP(9) WITH TIME ZONE", "VARCHAR");

  /** The second and third show the same time in Paris. */
  private static final List<String> MOMENTS =
      List.of(
          "2024-01-01T02:03:04.123456789Z",
          "2024-10-27T00:30:00Z",
          "2024-10-27T01:30:00Z",
          "1969-12-31T23:59:59.5Z",
          "1850-06-01T12:00:00Z",
          "1500-03-05T12:00:00Z");

  private final TimeZone own = TimeZone.getDefault();

  @Parameter Reach reach;
  private Reach.Site site;

  private interface Setter {
    void set(PreparedStatement query) throws SQLException;
  }

  private interface Getter {
    Object get(ResultSet row) throws SQLException;
  }

  @BeforeEach
  void moveToNewYork() throws SQLException, IOException {
    TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
    site = reach.open();
  }

  @AfterEach
  void moveBack() {
    site.close();
    TimeZone.setDefault(own);
    // H2 remembers the first zone that it sees.
    org.h2.util.DateTimeUtils.resetCalendar();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTC", "Europe/Paris", "+05:45"})
  void everySetterAndGetterAgreesWithH2(String zone) throws SQLException {
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:;TIME ZONE=" + zone);
        Connection dgcc = site.connect(";TIME ZONE=" + zone)) {
      for (int round = 0; round < 2; round++) {
        List<String> expected = observe(h2);
        List<String> actual = observe(dgcc);
        for (int i = 0; i < expected.size(); i++) {
          assertEquals(expected.get(i), actual.get(i));
        }
        h2.createStatement().execute("SET TIME ZONE 'Asia/Tokyo'");
        dgcc.createStatement().execute("SET TIME ZONE 'Asia/Tokyo'");
      }
    }
  }

  private static List<String> observe(Connection connection) throws SQLException {
    List<String> seen = new ArrayList<>();
    for (String moment : MOMENTS) {
      Timestamp stamp = Timestamp.from(Instant.parse(moment));
      long millis = stamp.getTime();
      List<Setter> setters =
          List.of(
              query -> query.setTimestamp(1, stamp),
              query -> query.setTimestamp(1, stamp, null),
              query -> query.setObject(1, stamp),
              query -> query.setObject(1, stamp, Types.TIMESTAMP),
              query -> query.setObject(1, new java.util.Date(millis)),
              query -> query.setDate(1, new Date(millis)),
              query -> query.setObject(1, new Date(millis)),
              query -> query.setTime(1, new Time(millis)),
              query -> query.setObject(1, new Time(millis)));
      for (String type : TYPES) {
        for (int s = 0; s < setters.size(); s++) {
          boolean time = s >= 7;
          // dgcc keeps a timestamp's instant where H2 takes the first of a repeated hour.
          if ((time && !type.equals("TIME(3)"))
              || (s >= 5 && !time && type.equals("TIME(3)"))
              || (s < 2 && type.endsWith("ZONE") && moment.equals(MOMENTS.get(2)))) {
            continue;
          }
          PreparedStatement query = connection.prepareStatement("SELECT CAST(? AS " + type + ")");
          setters.get(s).set(query);
          ResultSet row = query.executeQuery();
          row.next();
          for (Getter getter : getters(type)) {
            seen.add(moment + " by setter " + s + " as " + type + ": " + show(getter.get(row)));
          }
        }
      }
      PreparedStatement arrays = connection.prepareStatement("SELECT ?, ?");
      arrays.setObject(1, new Object[] {stamp});
      arrays.setArray(2, connection.createArrayOf("TIMESTAMP", new Object[] {stamp}));
      ResultSet row = arrays.executeQuery();
      row.next();
      for (int column = 1; column <= 2; column++) {
        ResultSet elements = row.getArray(column).getResultSet();
        elements.next();
        seen.add(row.getString(column) + show(elements.getTimestamp(2)));
        seen.add(show(((Object[]) row.getArray(column).getArray())[0]));
        seen.add(show(row.getObject(column, Timestamp[].class)[0]));
      }
    }
    return seen;
  }

  private static List<Getter> getters(String type) {
    List<Getter> getters =
        new ArrayList<>(List.of(row -> row.getString(1), row -> row.getObject(1)));
    if (!type.equals("TIME(3)") && !type.equals("VARCHAR")) {
      getters.add(row -> row.getDate(1));
      getters.add(row -> row.getTimestamp(1));
      getters.add(row -> row.getObject(1, Date.class));
      getters.add(row -> row.getObject(1, Timestamp.class));
      getters.add(row -> row.getObject(1, java.util.Date.class));
      getters.add(
          row ->
              row.getObject(1, Calendar.class).get(Calendar.YEAR) > 1900
                  ? row.getObject(1, Calendar.class).getTime()
                  : "");
    }
    if (type.startsWith("TIME")) {
      getters.add(row -> row.getTime(1));
      getters.add(row -> row.getObject(1, Time.class));
    }
    return getters;
  }

  private static String show(Object value) {
    return value instanceof java.util.Date date ? Long.toString(date.getTime()) : value.toString();
  }

  @Test
  void callsKeysAndOpenResultsFollowIt() throws SQLException {
    Timestamp stamp = Timestamp.from(Instant.parse("2024-01-01T02:00:00Z"));
    try (Connection connection = site.connect(";TIME ZONE=UTC");
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE t (at TIMESTAMP DEFAULT '2024-01-01 02:00:00', n INT)");
      statement.execute("INSERT INTO t (n) VALUES 1", new String[] {"AT"});
      ResultSet keys = statement.getGeneratedKeys();
      assertTrue(keys.next());
      assertEquals(stamp, keys.getTimestamp(1));

      connection
          .createStatement()
          .execute("CREATE PROCEDURE p(INOUT at TIMESTAMP, OUT shown VARCHAR) SET shown = at");
      CallableStatement call = connection.prepareCall("CALL p(?, ?)");
      call.setTimestamp("at", stamp);
      call.execute();
      assertEquals("2024-01-01 02:00:00", call.getString(2));
      assertEquals(stamp, call.getTimestamp(1));
      assertEquals(stamp, call.getObject("at"));

      connection.createStatement().execute("SET TIME ZONE '+01:00'");
      CallResult result =
          connection.unwrap(DgccConnection.class).procedure("p").submit(stamp).join();
      assertEquals("2024-01-01 03:00:00", result.getObject("shown"));
      assertEquals(stamp, result.getObject(1));
      assertEquals(Instant.parse("2024-01-01T01:00:00Z"), keys.getTimestamp(1).toInstant());

      connection.createStatement().execute("SET TIME ZONE LOCAL");
      assertEquals(Timestamp.valueOf("2024-01-01 02:00:00"), keys.getTimestamp(1));
    }
  }
}
