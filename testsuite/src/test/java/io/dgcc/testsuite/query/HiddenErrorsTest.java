package io.dgcc.testsuite.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whether a query fails must not depend on the order of its joins, which depends on the data. */
class HiddenErrorsTest {
  private static final int PLANS = 12;

  /** Every fourth value is no number. There are enough rows for batches. */
  private static final List<String> SCHEMA =
      List.of(
          "CREATE TABLE kind (id INT PRIMARY KEY, name VARCHAR(5) NOT NULL)",
          "CREATE TABLE item (id INT PRIMARY KEY, text VARCHAR(5), n INT)",
          """
          INSERT INTO kind SELECT x, CASE WHEN MOD(x, 4) = 0 THEN 'text' ELSE 'num' END
          FROM SYSTEM_RANGE(1, 800)
          """,
          """
          INSERT INTO item SELECT x, CASE WHEN MOD(x, 4) = 0 THEN 'abc' ELSE '' || MOD(x, 4) END, MOD(x, 4)
          FROM SYSTEM_RANGE(1, 800)
          """);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kind k JOIN item i ON i.id = k.id WHERE name = '%s' AND CAST(text AS INT) > 1",
        "item i JOIN kind k ON i.id = k.id AND name = '%s' WHERE text > 1",
        "item i, kind k, item j WHERE i.id = k.id AND j.id = k.id AND name = '%s' AND 6 / j.n < 6",
        "item WHERE id IN (SELECT id FROM kind WHERE name = '%s') AND CAST(text AS INT) > 1",
        "item i WHERE EXISTS (SELECT 1 FROM kind WHERE id = i.id AND name = '%s') AND 6 / n < 6",
        "item WHERE id NOT IN (SELECT id FROM kind WHERE name <> '%s') AND 6 / n < 6",
        "kind k LEFT JOIN item i ON i.id = k.id AND 6 / n < 6 WHERE name = '%s' AND COALESCE(n, 0) > 0",
        "kind k WHERE name = '%s' AND NOT EXISTS (SELECT 1 FROM item WHERE id = k.id AND 6 / n = 6)",
        "(SELECT text FROM item WHERE id IN (SELECT id FROM kind WHERE name = '%s')) WHERE text > 1"
      })
  void aFilterFailsOnlyOnRowsThatTheJoinsKeep(String from) throws SQLException {
    String sql = "SELECT COUNT(*) FROM " + from;
    try (Database dgcc = Database.dgcc(SCHEMA)) {
      for (int seed = 0; seed < PLANS; seed++) {
        assertEquals("400", dgcc.run(sql.replace("%s", "num")).text());
        String failure = dgcc.run(sql.replace("%s", "text")).text();
        assertTrue(failure.contains(from.contains("/") ? "22012" : "22018"), failure);
        dgcc.misinform(seed);
      }
    }
  }
}
