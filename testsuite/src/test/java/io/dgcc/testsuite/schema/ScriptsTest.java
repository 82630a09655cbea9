package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Maps;
import io.dgcc.testsuite.oracle.Outcome;
import io.dgcc.testsuite.oracle.SqlScript;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"insert", "update", "foreign-keys", "tables", "objects", "information-schema"})
  void scriptGivesH2sAnswersAndItsResultOutlastsACheckpoint(String script, @TempDir Path directory)
      throws Exception {
    String url = "jdbc:dgcc:file:" + directory;
    Map<String, String> before;
    try (Connection dgcc = DriverManager.getConnection(url);
        Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      SqlScript.check(getClass().getResource(script + ".sql"), dgcc, h2);
      before = Contents.of(dgcc);
      assertFalse(Outcome.of(dgcc, "CHECKPOINT").failed());
    }
    try (Connection dgcc = DriverManager.getConnection(url)) {
      assertEquals(Map.of(), Maps.difference(before, Contents.of(dgcc)).entriesDiffering());
      assertEquals(before.keySet(), Contents.of(dgcc).keySet());
      assertEquals("count 0", Outcome.of(dgcc, "DROP ALL OBJECTS").text());
      assertTrue(
          Contents.of(dgcc).keySet().stream()
              .allMatch(name -> name.startsWith("\"INFORMATION_SCHEMA\"")));
    }
  }
}
