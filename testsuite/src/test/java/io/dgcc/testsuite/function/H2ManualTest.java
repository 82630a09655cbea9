package io.dgcc.testsuite.function;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import io.dgcc.testsuite.oracle.Outcome;
import java.io.IOException;
import java.io.InputStreamReader;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.ZipInputStream;
import org.h2.tools.Csv;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Walks the manual in H2's jar. Each function, type and literal in it works, or is refused as not
 * supported.
 */
class H2ManualTest {
  private record Topic(String section, String syntax, String example) {}

  private static final Pattern CALLED = Pattern.compile("\\b[A-Z][A-Z_0-9]+(?=[ }]*(\\(|\\|))");
  private static final List<Topic> TOPICS = new ArrayList<>();

  @BeforeAll
  static void readManual() throws IOException, SQLException {
    try (ZipInputStream zip =
        new ZipInputStream(Csv.class.getResourceAsStream("/org/h2/util/data.zip"))) {
      while (!zip.getNextEntry().getName().endsWith("res/help.csv")) {
        zip.closeEntry();
      }
      Csv csv = new Csv();
      csv.setLineCommentCharacter('#');
      ResultSet rows = csv.read(new InputStreamReader(zip, UTF_8), null);
      while (rows.next()) {
        TOPICS.add(new Topic(rows.getString(1), rows.getString(3), rows.getString(5)));
      }
    }
  }

  private static List<Topic> topics(String sections) {
    return TOPICS.stream().filter(topic -> topic.section().matches(sections)).toList();
  }

  @Test
  void noFunctionIsNotFound() throws SQLException {
    Set<String> names = new TreeSet<>();
    for (Topic topic : topics("Functions \\((?!Table).*")) {
      CALLED.matcher(topic.syntax()).results().forEach(name -> names.add(name.group()));
    }
    assertTrue(names.size() > 150, names::toString);
    List<String> missing = new ArrayList<>();
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:");
        Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      for (String name : names) {
        // Too many arguments keep H2 from running what it finds.
        String sql = "SELECT " + name + "(1, 1, 1, 1, 1, 1, 1, 1) WHERE FALSE";
        if (isNotFound(dgcc, sql)
            && isNotFound(dgcc, "SELECT " + name + "()")
            && !isNotFound(h2, sql)) {
          missing.add(name);
        }
      }
    }
    assertEquals(List.of(), missing);
  }

  @Test
  void eachExampleThatH2PreparesIsPreparedOrNamedAsUnsupported() throws SQLException {
    List<String> queries = new ArrayList<>();
    for (Topic topic :
        topics("Functions \\((?!Table).*|Literals|Other Grammar|.*Data Types|Datetime fields")) {
      for (String example :
          Splitter.on('\n')
              .trimResults()
              .omitEmptyStrings()
              .split(topic.example().replaceAll("(?m)^CALL |;$", ""))) {
        queries.add(
            topic.section().endsWith("Types")
                ? "SELECT CAST(NULL AS " + example + ")"
                : topic.section().endsWith("fields")
                    ? "SELECT EXTRACT(" + example + " FROM created) FROM test"
                    : example.matches("(SELECT|VALUES|TABLE) .*")
                        ? example
                        : "SELECT " + example + " FROM test");
      }
    }
    List<String> misfiled = new ArrayList<>();
    int prepared = 0;
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:");
        Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      for (Connection each : List.of(h2, dgcc)) {
        Outcome.of(each, "CREATE SEQUENCE test_seq");
        Outcome.of(
            each,
            "CREATE TABLE test(id INT, a INT, b INT, c INT, n INT, x INT, y INT, angle DOUBLE, name VARCHAR, created TIMESTAMP)");
      }
      for (String query : queries) {
        if (refusal(h2, query).isEmpty()) {
          String refusal = refusal(dgcc, query);
          prepared += refusal.isEmpty() ? 1 : 0;
          if (!refusal.isEmpty() && !refusal.startsWith("error 0A000")) {
            misfiled.add(query + ": " + refusal);
          }
        }
      }
    }
    assertEquals("", String.join("\n", misfiled));
    assertTrue(prepared > 250, "only " + prepared + " examples were prepared");
  }

  private static boolean isNotFound(Connection connection, String sql) {
    return refusal(connection, sql).startsWith("error 90022");
  }

  private static String refusal(Connection connection, String sql) {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.getMetaData();
      return "";
    } catch (SQLException failure) {
      return Outcome.of(failure).toString();
    }
  }
}
