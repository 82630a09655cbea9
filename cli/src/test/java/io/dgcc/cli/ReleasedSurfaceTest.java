package io.dgcc.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nothing that the first release offered may disappear. Its lists are never written again. */
final class ReleasedSurfaceTest {
  private static List<String> released(String list) throws IOException {
    List<String> lines =
        Resources.readLines(
            Resources.getResource("released-v1/" + list + ".txt"), StandardCharsets.UTF_8);
    assertFalse(lines.isEmpty());
    return lines;
  }

  private static void assertKept(String list, Set<String> present) throws IOException {
    assertEquals(
        List.of(), released(list).stream().filter(line -> !present.contains(line)).toList());
  }

  @Test
  void everyPublicSignatureRemains() throws IOException {
    assertKept("signatures", Surface.signatures());
  }

  @Test
  void everyCommandAndFlagRemains() throws Exception {
    assertKept("commands", Surface.commands());
  }

  @Test
  void everySettingIsStillAccepted(@TempDir Path folder) throws Exception {
    assertThrows(
        SQLException.class, () -> DriverManager.getConnection("jdbc:dgcc:mem:;noSuchSetting=1"));
    for (String setting : released("settings")) {
      String place = setting.startsWith("checkpointSize") ? "file:" + folder : "mem:";
      try (Connection connection =
          DriverManager.getConnection("jdbc:dgcc:" + place + ";" + setting)) {
        assertTrue(connection.isValid(0), setting);
      }
    }
  }
}
