package io.dgcc.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.storage.type.Literals;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is exported or dumped comes back the same. */
final class RoundTripTest {
  private static final String EVERY_TYPE =
      """
      CREATE TABLE t (b BOOLEAN, i BIGINT, n DECIMAL(30, 3), f DECFLOAT, r REAL, d DOUBLE, c CHAR(3), s VARCHAR, x VARBINARY,
        dt DATE, tm TIME(9), ts TIMESTAMP(9), tz TIMESTAMP WITH TIME ZONE, u UUID, e ENUM('a', 'b c'), a VARCHAR ARRAY, m INT ARRAY ARRAY);
      """;
  private static final String EVERY_VALUE =
      """
      INSERT INTO t VALUES (TRUE, -9223372036854775808, 1.234, 1E+50, 0.1, 1.7976931348623157E308, 'a', U&'it''s \\\\ "q"\\000D\\000A\\0000',
        X'00ff', '0001-01-01', '23:59:59.123456789', '2024-02-29 01:02:03.000000004', '2024-01-01 00:00:00-09:30',
        '123e4567-e89b-12d3-a456-426614174000', 'b c', ARRAY ['x"', NULL, 'null', U&'\\000A'], ARRAY [ARRAY [1, NULL], NULL]);
      INSERT INTO t (d, r, s, x, a, dt) VALUES (CAST('NaN' AS DOUBLE), CAST('-Infinity' AS REAL), '', X'', ARRAY [], '-0044-03-15');
      INSERT INTO t (s) VALUES (NULL), ('\\N'), ('NULL'), (' padded '), ('=1+1');
      """;
  private static final List<String> PIECES =
      List.of(
          "",
          " ",
          ",",
          ";",
          "\t",
          "|",
          "\"",
          "'",
          "\n",
          "\r",
          "\\N",
          "NA",
          "1",
          "0",
          ".",
          "-",
          "é",
          "😀",
          "true",
          "#",
          "\uFEFF",
          "2024-01-01");

  private final Dgcc source = new Dgcc();
  private final Dgcc target = new Dgcc();
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"t.csv", "t.tsv"})
  void everyTypeSurvivesAnExport(String name) {
    source.sql(EVERY_TYPE + EVERY_VALUE);
    target.sql(EVERY_TYPE);
    source.run("export", "t", folder.resolve(name).toString()).ok();
    target.run("import", "t", folder.resolve(name).toString()).ok();
    assertEquals(source.json("SELECT * FROM t"), target.json("SELECT * FROM t"));
  }

  @Test
  void jsonAndSpansOfTimeSurviveAnExport() {
    String table =
        "CREATE TABLE t (j JSON, a JSON ARRAY, z TIME(3) WITH TIME ZONE, d INTERVAL DAY TO SECOND, m INTERVAL MONTH);";
    source.sql(
        table
            + """
    INSERT INTO t VALUES (JSON '{"a": ["x,\\n"]}', ARRAY [JSON 'null', NULL, JSON '"]"'], '01:02:03.5-09:30', '-1 02:03:04.5', 7),
      (JSON 'null', NULL, NULL, NULL, NULL), (JSON '"NA"', NULL, NULL, NULL, NULL), (NULL, NULL, '00:00:00Z', NULL, NULL)
    """);
    target.sql(table);
    target.load(source.run("export", "t").ok()).ok();
    String all = "SELECT t.*, j IS NULL FROM t";
    assertEquals(source.json(all), target.json(all));
  }

  @Test
  void anyTextSurvivesAnExportAndADump() {
    for (int seed = 0; seed < Integer.getInteger("seeds", 30); seed++) {
      Random random = new Random(seed);
      int width = 1 + seed % 3;
      String table =
          "DROP TABLE IF EXISTS t; CREATE TABLE t ("
              + String.join(", ", List.of("a VARCHAR", "b VARCHAR", "c VARCHAR").subList(0, width))
              + ");";
      StringJoiner rows = new StringJoiner(", ", "INSERT INTO t VALUES ", "");
      for (int row = random.nextInt(30); row >= 0; row--) {
        rows.add(
            Stream.generate(() -> text(random))
                .limit(width)
                .collect(Collectors.joining(", ", "(", ")")));
      }
      String expected = source.json(table + rows + "; SELECT * FROM t");
      target.sql(table);
      target.load(source.run("export", "SELECT * FROM t").ok()).ok();
      assertEquals(expected, target.json("SELECT * FROM t"), "export, seed " + seed);
      target.feed(source.run("dump", "--drop").ok(), "run").ok();
      assertEquals(expected, target.json("SELECT * FROM t"), "dump, seed " + seed);
    }
  }

  private static String text(Random random) {
    return random.nextInt(4) == 0
        ? "NULL"
        : Literals.quote(
            random
                .ints(random.nextInt(4), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining()));
  }

  @Test
  void anExportForASpreadsheetHoldsNoFormula() {
    assertEquals(
        "\uFEFF\"'=A\",B,C\n\"'=1+1\",-5,\"' @x\"\n",
        source.run("export", "SELECT '=1+1' \"=A\", -5 b, ' @x' c", "--spreadsheet").ok());
  }

  @Test
  void aDumpRestoresEverything() {
    source.sql(
        EVERY_TYPE
            + EVERY_VALUE
            + """
        CREATE SCHEMA "o""d";
        SET SCHEMA "o""d";
        CREATE SEQUENCE q START WITH 5 INCREMENT BY 5;
        CREATE TABLE hen (id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, egg INT, n INT DEFAULT NEXT VALUE FOR q CHECK (n > 0));
        CREATE TABLE egg (id INT PRIMARY KEY, hen INT REFERENCES hen);
        ALTER TABLE hen ADD FOREIGN KEY (egg) REFERENCES egg;
        CREATE UNIQUE INDEX by_n ON hen (n DESC);
        INSERT INTO hen (egg) VALUES (NULL), (NULL);
        INSERT INTO egg VALUES (1, 1);
        UPDATE hen SET egg = 1;
        DELETE FROM hen WHERE id = 2;
        COMMENT ON TABLE hen IS 'it''s; first';
        CREATE VIEW v AS SELECT id, n FROM hen -- a remark
        ;
        CREATE PROCEDURE lay() MODIFIES SQL DATA BEGIN ATOMIC INSERT INTO hen (egg) VALUES (1); END;
        """);
    String dump = source.run("dump").ok();
    target.feed(dump, "run").ok();
    assertEquals(dump, target.run("dump").ok());
    target.feed(source.run("dump", "--drop").ok(), "run").ok();
    assertEquals(source.json("SELECT * FROM t"), target.json("SELECT * FROM t"));
    assertEquals(
        "ID,N\n1,5\n3,15\n",
        target.sql("CALL \"o\"\"d\".lay(); SELECT * FROM \"o\"\"d\".v ORDER BY id"));
    assertTrue(
        source.run("dump", "--no-data").ok().lines().noneMatch(line -> line.startsWith("INSERT")));
  }
}
