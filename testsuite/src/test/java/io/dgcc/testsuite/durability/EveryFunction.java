package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.rows;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.common.base.Splitter;
import com.google.common.collect.Sets;
import io.dgcc.engine.aggregate.Aggregates;
import io.dgcc.engine.function.Functions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A script with a procedure for each function, aggregate, operator and cast, over the columns of
 * other-jvm/inputs.sql. A call runs one expression, so that none is logged as rows for the sake of
 * another.
 */
final class EveryFunction {
  private static final Splitter PARTS = Splitter.on(';').trimResults();

  /** Arguments to try, in groups. A function gets the first of each group that it accepts. */
  private static final List<String> ARGUMENTS =
      List.of(
          """
          s; s, '\\p{So}|\\w\\b'; s, '\\p{So}|\\w\\b', '_'; s, n; s, n, n, s; s, s, n; 'SHA-256', s; a; a, n; n, a; a, n, n;\
           n; n, n; DAY, n, t; DAY, t; n > 0; n > 0, s, w; YEAR FROM z; w, 'yyyy-MM-dd'; w, 'YYYY-MM-DD'; n IN a;\
           s PLACING s FROM n; z, INTERVAL '1' DAY; 'AES', s, s; s, n, n > 0; COMPRESS(s); a, s; 0.5; s: n;""",
          "t, 'd MMM yyyy', 'nl'; z, 'DAY MON'; z, 'Test/Corrected'; DAY, t, z; d; d, m; z");

  private static final String OPERATORS =
      """
      d + m; d * r; m / n; m % n; s || d; r || ''; b || ''; t - z; z + INTERVAL '1' MONTH; t = z; t < w; n = s;
      t BETWEEN z AND w; z IN (t, w); s ILIKE '%' || i || '%'; i LIKE U&'\\2c5f'; i = U&'\\2c5f'; s REGEXP 'f\\b';
      t AT TIME ZONE 'Europe/Amsterdam'; z AT LOCAL; EXTRACT(TIMEZONE_HOUR FROM t); COALESCE(t, z);
      CAST(ARRAY[t] AS TIMESTAMP WITH TIME ZONE ARRAY); CAST(CAST(t AS TIME) AS TIMESTAMP WITH TIME ZONE);
      CAST(U&'\\+016ac1' AS INT); TIMESTAMP WITH TIME ZONE '2024-07-01 10:00:00 Test/Corrected';
      TIMESTAMP '2024-07-01 10:00:00+00'; CAST(m AS DOUBLE); CAST(m AS REAL); CAST(d AS DECFLOAT); CAST(b AS VARCHAR);
      CAST(s AS INT); CAST(s AS DECIMAL); CAST(s AS DOUBLE); CAST(s AS BOOLEAN); CAST(s AS UUID); CAST(s AS VARBINARY);
      CAST(s AS INTERVAL DAY); CAST(w AS DATE); CAST(w AS TIME); CAST(w AS TIMESTAMP); CAST(w AS TIMESTAMP WITH TIME ZONE);
      CAST(t AS TIMESTAMP WITH TIME ZONE); CAST(z AS TIMESTAMP); CAST(z AS DATE); CAST(z AS TIME);
      CAST(t AS TIME WITH TIME ZONE); CAST(CAST(z AS TIME WITH TIME ZONE) AS TIME); CAST(CAST(t AS TIME) AS TIME WITH TIME ZONE);
      JSON_ARRAY(s, d, r, t, z); JSON_OBJECT(s: m); s IS JSON; CAST(t AS VARCHAR FORMAT 'YYYY DDD')""";

  private EveryFunction() {}

  static String script() throws Exception {
    List<String> queries = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      Traveller.runScript(connection, Traveller.SCRIPTS.resolve("inputs.sql"));
      for (String name : Sets.difference(Functions.names(), Set.of("SIGNAL"))) {
        calls(connection, name).forEach(call -> queries.add(select(call) + " WHERE id = who"));
      }
      for (String name : Aggregates.names()) {
        calls(connection, name).forEach(call -> queries.add(select(call) + " WHERE id <= who"));
      }
    }
    PARTS.split(OPERATORS).forEach(each -> queries.add(select(each) + " WHERE id = who"));
    StringBuilder script = new StringBuilder();
    for (int i = 0; i < queries.size(); i++) {
      script.append(
          """
          CREATE PROCEDURE p%s(IN who INT, IN txt VARCHAR) BEGIN ATOMIC
            DECLARE CONTINUE HANDLER FOR SQLEXCEPTION INSERT INTO results VALUES ('p%1$s', who, 'failed');
            INSERT INTO results VALUES ('p%1$s', who, (%s));
          END;
          """
              .formatted(i, queries.get(i)));
    }
    return script.toString();
  }

  private static String select(String expression) {
    return "SELECT LEFT(CAST(" + expression + " AS VARCHAR), 99) FROM inputs";
  }

  private static List<String> calls(Connection connection, String name) {
    List<String> calls = new ArrayList<>();
    for (String group : ARGUMENTS) {
      PARTS
          .splitToStream(group)
          .map(arguments -> name + "(" + arguments + ")")
          .flatMap(call -> Stream.of(call, call + " WITHIN GROUP (ORDER BY n)"))
          .filter(call -> works(connection, call))
          .findFirst()
          .ifPresent(calls::add);
    }
    assertFalse(calls.isEmpty(), "Add arguments that " + name + " accepts");
    return calls;
  }

  private static boolean works(Connection connection, String call) {
    try {
      return !rows(connection, select(call) + " WHERE id = 1").isEmpty();
    } catch (SQLException otherArguments) {
      return false;
    }
  }
}
