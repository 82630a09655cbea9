package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.parser.ScriptSplitter;
import io.dgcc.testsuite.oracle.Outcome;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What H2 documents of DDL and commands either works, or is refused as unsupported. */
class DdlGrammarTest {
  private static final Set<String> MISUNDERSTOOD =
      Set.of("error 42000", "error 90113", "error HY004", "error HY000");
  private static final String FIXTURE =
      """
      CREATE TABLE test (id INT PRIMARY KEY, name VARCHAR(9), n INT CONSTRAINT k CHECK (n > 0), g INT AS n + 1);
      CREATE INDEX i ON test (name); CREATE VIEW v AS SELECT id FROM test; CREATE SEQUENCE q;
      CREATE SCHEMA s; CREATE DOMAIN d AS INT CONSTRAINT dk CHECK (VALUE > 0); CREATE CONSTANT c VALUE 1""";

  /** The examples in H2's own manual, whose objects need not exist. */
  @Test
  void understandsEveryExampleInH2sManual() throws Exception {
    List<String> faults = new ArrayList<>();
    int tried = 0;
    try (InputStream help =
            new ByteArrayInputStream(org.h2.util.Utils.getResource("/org/h2/res/help.csv"));
        Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      org.h2.tools.Csv csv = new org.h2.tools.Csv();
      csv.setLineCommentCharacter('#');
      ResultSet topics = csv.read(new InputStreamReader(help, StandardCharsets.UTF_8), null);
      while (topics.next()) {
        if (topics.getString("SECTION").matches("Commands \\((DDL|Other)\\)")
            && !topics.getString("TOPIC").equals("SHUTDOWN")) {
          for (ScriptSplitter.Part part :
              ScriptSplitter.split(topics.getString("EXAMPLE").replaceAll("\n(?=ALTER|SET)", ";"))
                  .statements()) {
            Outcome outcome = Outcome.of(dgcc, part.text());
            tried++;
            if (MISUNDERSTOOD.contains(outcome.text())) {
              faults.add(part.text() + ": " + outcome.message());
            }
          }
        }
      }
    }
    assertTrue(tried > 100, "only " + tried + " examples were found");
    assertEquals("", String.join("\n", faults));
  }

  /**
   * A form for each branch of the grammar that the manual's examples and the scripts here leave
   * out.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ALTER DOMAIN IF EXISTS d SET ON UPDATE 1 |
      ALTER DOMAIN d ADD CONSTRAINT IF NOT EXISTS dk CHECK (VALUE < 0) CHECK |
      ALTER DOMAIN d DROP CONSTRAINT IF EXISTS PUBLIC.dk |
      ALTER DOMAIN d RENAME CONSTRAINT PUBLIC.dk TO other |
      ALTER INDEX IF EXISTS PUBLIC.i RENAME TO j |
      ALTER SEQUENCE q START WITH 2 RESTART NO MINVALUE NO MAXVALUE NO CYCLE NO CACHE |
      ALTER TABLE test ADD (x INT, y INT, UNIQUE (x, y)) BEFORE name |
      ALTER TABLE test ADD CONSTRAINT IF NOT EXISTS u UNIQUE NULLS DISTINCT (name) CHECK |
      ALTER TABLE test ADD FOREIGN KEY (n) REFERENCES (id) ON UPDATE NO ACTION ON DELETE SET DEFAULT |
      ALTER TABLE test ADD FOREIGN KEY (n) REFERENCES test (id) INDEX i NOCHECK |
      ALTER TABLE test ALTER COLUMN n BIGINT USING n + 1 |
      ALTER TABLE test ALTER COLUMN id SET GENERATED ALWAYS SET INCREMENT BY 2 RESTART WITH 3 |
      ALTER TABLE test ALTER COLUMN IF EXISTS n DROP DEFAULT ON NULL |
      ALTER TABLE test DROP COLUMN IF EXISTS (name, nothing) |
      ALTER TABLE test DROP CONSTRAINT k RESTRICT |
      ALTER VIEW IF EXISTS v RENAME TO w |
      COMMENT ON DOMAIN d IS NULL |
      CREATE UNIQUE INDEX j ON test (name NULLS LAST) INCLUDE (n) |
      CREATE HASH INDEX ON test (n) |
      CREATE TABLE t |
      CREATE CACHED TABLE t (a INT VISIBLE DEFAULT 1 ON UPDATE 2 DEFAULT ON NULL SELECTIVITY 5 COMMENT NULL, PRIMARY KEY HASH (a)) |
      CREATE MEMORY TABLE t (a) NOT PERSISTENT AS (SELECT 1) WITH NO DATA |
      DROP ALIAS IF EXISTS nothing |
      DROP DOMAIN IF EXISTS d RESTRICT |
      DROP SYNONYM IF EXISTS nothing |
      TRUNCATE TABLE test CONTINUE IDENTITY |
      CREATE SCHEMA t WITH "x" | table engine
      CREATE TABLE t (a INT) WITH "x" | table engine
      CREATE TABLE t (a INT CHECK (a < (SELECT MAX(id) FROM test))) | query
      CREATE MATERIALIZED VIEW m AS SELECT id FROM test | MATERIALIZED
      CREATE ALIAS sine FOR 'java.lang.Math.sin' | ALIAS
      DROP AGGREGATE IF EXISTS nothing | AGGREGATE
      DROP ALL OBJECTS DELETE FILES | DELETE FILES
      """)
  void formThatH2AcceptsWorksOrIsNamed(String sql, @Nullable String feature) throws SQLException {
    try (Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:");
        Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      assertFalse(Outcome.of(dgcc, FIXTURE).failed() || Outcome.of(h2, FIXTURE).failed());
      Outcome wanted = Outcome.of(h2, sql);
      assertFalse(wanted.failed(), wanted::toString);
      Outcome found = Outcome.of(dgcc, sql);
      assertEquals(feature == null ? wanted.text() : "error 0A000", found.text(), found::toString);
      assertTrue(feature == null || found.message().contains(feature), found::toString);
    }
  }
}
