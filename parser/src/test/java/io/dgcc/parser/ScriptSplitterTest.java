package io.dgcc.parser;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.parser.ScriptSplitter.Part;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptSplitterTest {
  private static List<String> texts(String script) {
    return ScriptSplitter.split(script).statements().stream().map(Part::text).toList();
  }

  @Test
  void findsEveryStatementThatTheParserAccepts() throws IOException {
    for (String sql : ParserTest.validStatements()) {
      List<String> texts = texts(sql + "\n;" + sql + "\n; COMMIT");
      assertEquals(3, texts.size(), sql);
      assertEquals(Trees.of(sql), Trees.of(texts.get(1)));
    }
  }

  @Test
  void givesEachStatementsPlace() {
    assertEquals(
        List.of(
            new Part("SELECT ';'", 2, 3, 9, true),
            new Part("SELECT \";\", `;`, $$;$$", 3, 9, 31, false)),
        ScriptSplitter.split("-- a;\r\n  SELECT ';' ;;\n/* ; */ SELECT \";\", `;`, $$;$$ // ;")
            .statements());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT 1",
        "SELECT ';",
        "SELECT 1; /* ;",
        "CREATE PROCEDURE p() BEGIN SET a = 1;",
        "CREATE PROCEDURE p() BEGIN IF a THEN SET a = 1; END IF;",
        "CREATE PROCEDURE p() WHILE a DO SET a = 1;",
        "CREATE PROCEDURE p() BEGIN SET a = 1; END"
      })
  void isUnfinished(String script) {
    assertTrue(ScriptSplitter.split(script).unfinished());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-- only this",
        "BEGIN;",
        "SELECT (;",
        "DROP PROCEDURE IF EXISTS p;",
        "CREATE PROCEDURE IF NOT EXISTS p(begin INT) BEGIN END;",
        "BEGIN ATOMIC SET a = 1; END;",
        "CREATE PROCEDURE p() UPDATE t SET begin = 1, loop = 2, do = 3;",
        "CREATE FUNCTION f(begin INT) RETURNS INT RETURN begin + IF(a, 1, 2);",
        "CREATE PROCEDURE p() BEGIN DECLARE handler INT DEFAULT begin;  END;",
        "CREATE TRIGGER x AFTER INSERT ON t FOR EACH ROW BEGIN ATOMIC SET a = 1; END;"
      })
  void isFinished(String script) {
    assertFalse(ScriptSplitter.split(script).unfinished());
    assertTrue(texts(script).size() <= 1);
  }

  @Test
  void scanningNeedsNothingButThisModule() throws Exception {
    URL[] classes = {ScriptSplitter.class.getProtectionDomain().getCodeSource().getLocation()};
    try (URLClassLoader alone = new URLClassLoader(classes, ClassLoader.getPlatformClassLoader())) {
      String sql = "UPDATE t SET a = 1";
      assertEquals(
          ScriptSplitter.split(sql).toString(),
          alone
              .loadClass(ScriptSplitter.class.getName())
              .getMethod("split", String.class)
              .invoke(null, sql)
              .toString());
      assertEquals(
          LiteralExtractor.extract(sql).toString(),
          alone
              .loadClass(LiteralExtractor.class.getName())
              .getMethod("extract", String.class)
              .invoke(null, sql)
              .toString());
    }
  }
}
