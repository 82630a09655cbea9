package io.dgcc.testsuite.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import io.dgcc.testsuite.oracle.Outcome;
import java.io.IOException;
import java.io.InputStreamReader;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.h2.tools.Csv;
import org.junit.jupiter.api.Test;

/**
 * Whatever H2's manual allows in a query gives H2's result, or is one of a few refusals by name.
 */
class QueryGrammarTest {
  private static final List<String> SCHEMA =
      List.of(
          "CREATE TABLE test (id INT PRIMARY KEY, v INT, x INT, y INT, category INT, name VARCHAR, val INT, number INT)",
          "INSERT INTO test VALUES (1, 4, 1, 2, 1, 'W', 1, 1), (2, 6, 3, 8, 1, 'a', NULL, 2), (3, 4, NULL, 1, 2, 'b', 3, NULL)",
          "CREATE TABLE one (n INT)",
          "CREATE INDEX one_n ON one (n)",
          "INSERT INTO one VALUES 1");

  private static final Pattern MISSING =
      Pattern.compile("ON OVERFLOW TRUNCATE|NOWAIT in a subquery|_ROWID_");

  @Test
  void everyClause() throws IOException, SQLException {
    List<String> queries =
        Resources.readLines(Resources.getResource(QueryGrammarTest.class, "grammar.txt"), UTF_8);
    assertEquals(queries.size(), check(queries), "H2 refuses some");
  }

  @Test
  void everyExampleOfAnAggregateOrWindowFunction() throws IOException, SQLException {
    List<String> queries = new ArrayList<>();
    try (ZipInputStream zip =
        new ZipInputStream(Resources.getResource("org/h2/util/data.zip").openStream())) {
      ZipEntry entry = zip.getNextEntry();
      while (!entry.getName().endsWith("res/help.csv")) {
        entry = zip.getNextEntry();
      }
      Csv csv = new Csv();
      csv.setLineCommentCharacter('#');
      ResultSet topics = csv.read(new InputStreamReader(zip, UTF_8), null);
      while (topics.next()) {
        // ANY_VALUE may give any value.
        if (topics.getString("SECTION").matches("(Aggregate|Window) Functions.*")
            && !topics.getString("TOPIC").matches("ANY_VALUE|ENVELOPE")) {
          for (String example :
              Splitter.onPattern(";?\\n(?![ )])")
                  .omitEmptyStrings()
                  .split(topics.getString("EXAMPLE"))) {
            queries.add(
                example.startsWith("SELECT") ? example : "SELECT " + example + " FROM test");
          }
        }
      }
    }
    assertTrue(check(queries) > 60, "Too few examples are valid");
  }

  /** Returns how many of the queries H2 accepts. */
  private static int check(List<String> queries) throws SQLException {
    List<String> differences = new ArrayList<>();
    int valid = 0;
    try (Database dgcc = Database.dgcc(SCHEMA);
        Database h2 = Database.h2(SCHEMA)) {
      for (String sql : queries) {
        Outcome wanted = h2.run(sql);
        Outcome found = dgcc.run(sql);
        boolean refused =
            found.text().equals("error 0A000") && MISSING.matcher(found.message()).find();
        valid += wanted.failed() ? 0 : 1;
        if (!wanted.failed() && !wanted.matches(found) && !refused) {
          differences.add(sql + "\n    H2: " + wanted + "\n  dgcc: " + found);
        }
      }
    }
    assertTrue(differences.isEmpty(), () -> String.join("\n", differences));
    return valid;
  }
}
