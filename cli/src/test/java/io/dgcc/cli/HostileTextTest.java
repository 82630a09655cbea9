package io.dgcc.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.cli.output.TerminalWriter;
import io.dgcc.storage.type.Literals;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Users' text and names stay text in all that the command writes. */
final class HostileTextTest {
  private final Dgcc dgcc = new Dgcc();

  private static void assertHarmless(String output) {
    assertTrue(
        output.codePoints().noneMatch(point -> point != '\n' && Literals.isFragile(point)), output);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"\033[2J", "a\rb", "\\0041\0", "\u009B''\"\"", "\u202Ex\u2028", "😀\007\n;--"})
  void aDumpHasNoControlCharacterAndLoadsBackTheSame(String text, @TempDir Path folder) {
    Dgcc source = new Dgcc(folder);
    source.sql(
        """
        CREATE SCHEMA "s#"; CREATE SEQUENCE "s#"."q#";
        CREATE TABLE "s#"."t#" ("c#" VARCHAR DEFAULT'#' CONSTRAINT "k#" CHECK ("c#" <> $$x#$$), e ENUM('a#a'), a VARCHAR ARRAY, w\u0090w INT);
        CREATE INDEX "i#" ON "s#"."t#" ("c#");
        INSERT INTO "s#"."t#" (e, a) VALUES ('a#a', ARRAY['#']);
        CREATE VIEW v AS SELECT "c#" /* \033 */, N'#' n FROM "s#"."t#" WHERE'#'IS NOT NULL;
        CREATE PROCEDURE p(OUT "o#" VARCHAR) BEGIN ATOMIC -- \033[0m\rSET "o#" =\f'#'; END;
        COMMENT ON TABLE "s#"."t#" IS '#'; COMMENT ON COLUMN v.n IS U&'#\\D800'; COMMENT ON SEQUENCE "s#"."q#" IS '\t'
        """
            .replace("#", text));
    String dump = source.run("dump").ok();
    assertHarmless(dump);
    dgcc.feed(dump, "run").ok();
    assertEquals(dump, dgcc.run("dump").ok());
    String look =
        """
        INSERT INTO "s#"."t#" (w\u0090w) VALUES (1); SELECT * FROM "s#"."t#"; SELECT * FROM v; CALL p(?);
        SELECT table_name, remarks FROM information_schema.tables ORDER BY 1;
        SELECT column_name, remarks FROM information_schema.columns WHERE table_name = 'V'
        """
            .replace("#", text);
    assertEquals(source.json(look), dgcc.json(look));
    assertTrue(dgcc.json(look).contains("\\ud800"));
    assertHarmless(
        dgcc.run("run", "-c", look).ok()
            + dgcc.run("check").ok()
            + dgcc.feed(".schema\n.tables\n.procedures\n.describe p", "shell").ok());
    assertHarmless(dgcc.feed("a\n1\n", "import", "\"n" + text + "\"", "-").ok());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"v); 9 (z", "v\"\"); 9 (\"\"z", "a\n  p7 --> p8", "\\\"\"]; p9 [\033", "x)"})
  void aNameDrawsNoPieceOrEdge(String name) {
    String procedure =
        """
        CREATE PROCEDURE %s(IN k INT) MODIFIES SQL DATA BEGIN ATOMIC DECLARE "#" INT;
          SELECT n INTO "#" FROM a WHERE id = k;
          UPDATE b SET n = "#" WHERE id = k;
        END;
        """;
    dgcc.sql(
        "CREATE TABLE a (id INT PRIMARY KEY, n INT); CREATE TABLE b (id INT PRIMARY KEY, n INT);"
            + procedure.formatted("plain").replace("#", "v")
            + procedure.formatted("odd").replace("#", name));
    for (String format : List.of("dot", "mermaid")) {
      String odd = dgcc.run("explain", "odd", "--format", format).ok();
      assertHarmless(odd);
      assertTrue(odd.contains("p1 -"), odd);
      assertEquals(shape(dgcc.run("explain", "plain", "--format", format).ok()), shape(odd));
    }
  }

  private static String shape(String drawing) {
    return drawing.replaceAll("\"(?:[^\"\\\\\n]|\\\\.)*\"", "");
  }

  @Test
  void aTerminalIsShownEscapesEvenInCsv() throws IOException {
    StringWriter screen = new StringWriter();
    try (Writer out = new TerminalWriter(screen)) {
      out.write(dgcc.sql("SELECT 'a\033[2J' a"));
    }
    assertEquals("A\n\"a\\u001b[2J\"\n", screen.toString());
  }
}
