package io.dgcc.testsuite.hosting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.collect.Iterables;
import java.io.File;
import java.io.IOException;
import java.lang.module.ModuleFinder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The driver in someone else's JVM. */
final class HostingTest {
  private static final List<String> ANSWERS = List.of("41.00", "41.00", "41.00");

  @TempDir Path folder;

  private List<String> java(String... arguments) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:SoftRefLRUPolicyMSPerMB=0"));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output.lines().toList();
  }

  private static String path(Iterable<String> first) throws IOException {
    return String.join(File.pathSeparator, Iterables.concat(first, Build.driverPath()));
  }

  @Test
  void aRedeployedApplicationsLoaderIsCollected() throws Exception {
    String classes = "target/test-classes";
    assertEquals(
        Stream.concat(ANSWERS.stream(), Stream.of("collected")).toList(),
        java("-cp", classes, Container.class.getName(), folder.toString(), path(List.of(classes))));
  }

  @Test
  void aDriverThatCannotBeUnloadedKeepsItsDatabasesWhenDeregistered() throws Exception {
    assertEquals(
        List.of("7"), java("-cp", path(List.of("target/test-classes")), Returning.class.getName()));
  }

  /** Deregisters the driver between two connections. */
  public static final class Returning {
    private Returning() {}

    public static void main(String[] arguments) throws SQLException {
      String url = "jdbc:dgcc:mem:kept";
      try (Connection connection = DriverManager.getConnection(url);
          Statement statement = connection.createStatement()) {
        statement.execute("CREATE TABLE t AS SELECT 7 n");
      }
      Driver driver = DriverManager.getDriver(url);
      DriverManager.deregisterDriver(driver);
      try (Connection connection = driver.connect(url, new Properties());
          Statement statement = connection.createStatement();
          ResultSet rows = statement.executeQuery("SELECT n FROM t")) {
        rows.next();
        System.out.println(rows.getInt(1));
      }
    }
  }

  @Test
  void worksBehindTheOldestLibraries() throws Exception {
    List<String> output =
        java(
            "-cp",
            path(Iterables.concat(Build.oldestLibraries(), List.of("target/test-classes"))),
            Application.class.getName(),
            folder.toString());
    // Old SLF4J says that there is no logger, and new JDKs warn of old Guava's use of Unsafe.
    assertEquals(
        ANSWERS, output.stream().filter(line -> !line.matches("(SLF4J|WARNING):.*")).toList());
  }

  @Test
  void worksOnTheModulePath() throws Exception {
    assumeTrue(
        Build.driverPath().stream().allMatch(entry -> entry.endsWith(".jar")),
        "It takes the jars of mvn verify");
    Path descriptor =
        Files.writeString(
            folder.resolve("module-info.java"),
            "module app { requires io.dgcc.driver; requires java.management; }");
    Path source =
        Files.copy(
            Path.of("src/test/java", Application.class.getName().replace('.', '/') + ".java"),
            folder.resolve("Application.java"));

    String app = folder.resolve("app").toString();
    assertEquals(
        0,
        ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(
                System.out,
                System.err,
                "-p",
                path(List.of()),
                "-d",
                app,
                descriptor.toString(),
                source.toString()));
    assertEquals(
        ANSWERS,
        java(
            "-p",
            path(List.of(app)),
            "-m",
            "app/" + Application.class.getName(),
            folder.toString()));
    Set<String> names =
        ModuleFinder.of(Build.driverPath().stream().map(Path::of).toArray(Path[]::new))
            .findAll()
            .stream()
            .map(module -> module.descriptor().name())
            .collect(Collectors.toSet());
    for (String module :
        List.of("storage", "engine", "parser", "planner", "recovery", "session", "driver")) {
      assertTrue(names.contains("io.dgcc." + module), names.toString());
    }
  }
}
