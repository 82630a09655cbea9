package io.dgcc.testsuite.release;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Databases that a release wrote and never closed, each made by {@link Pin}, open with all that the
 * release showed in them. A folder's {@code after.sql}, if it has one, must then run.
 */
class ReleasedDatabasesTest {
  @TempDir Path root;

  static List<Path> folders() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("src/test/resources/released-v1"))) {
      return folders.sorted().toList();
    }
  }

  private Path copy(Path from, String name) throws IOException {
    Path to = Files.createDirectory(root.resolve(name));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(from, "{log,checkpoint}-*")) {
      for (Path file : files) {
        Files.copy(file, to.resolve(file.getFileName()));
      }
    }
    return to;
  }

  private static Connection open(Path directory) throws SQLException {
    return DriverManager.getConnection("jdbc:dgcc:file:" + directory);
  }

  private static void runAfter(Connection connection, Path folder) throws Exception {
    if (Files.exists(folder.resolve("after.sql"))) {
      Pin.run(connection, folder.resolve("after.sql"));
    }
  }

  @ParameterizedTest
  @MethodSource("folders")
  void opensWholeAndGoesOn(Path folder) throws Exception {
    Path home = copy(folder, "home");
    List<String> later;
    try (Connection connection = open(home)) {
      assertEquals(Files.readAllLines(folder.resolve("contents.txt")), Pin.contents(connection));
      runAfter(connection, folder);
      later = Pin.contents(connection);
      try (Connection crashed = open(copy(home, "crashed"))) {
        assertEquals(later, Pin.contents(crashed));
      }
    }
    try (Connection reopened = open(home)) {
      assertEquals(later, Pin.contents(reopened));
    }
  }

  @ParameterizedTest
  @MethodSource("folders")
  void dumpsWhole(Path folder) throws Exception {
    String file = "'" + root.resolve("dump.sql") + "'";
    try (Connection old = open(copy(folder, "home"));
        Connection loaded = DriverManager.getConnection("jdbc:dgcc:mem:");
        Statement dump = old.createStatement();
        Statement load = loaded.createStatement()) {
      dump.execute("SCRIPT TO " + file);
      load.execute("RUNSCRIPT FROM " + file);
      assertEquals(Files.readAllLines(folder.resolve("contents.txt")), Pin.contents(loaded));
    }
  }
}
