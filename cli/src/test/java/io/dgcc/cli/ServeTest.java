package io.dgcc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code dgcc serve}, as a process. */
class ServeTest {
  private final List<Process> processes = new ArrayList<>();

  @AfterEach
  void stop() {
    processes.forEach(Process::destroyForcibly);
  }

  private Process serve(Path database, String password) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "serve",
            "--db",
            database.toString(),
            "--port",
            "0");
    builder.environment().put("DGCC_PASSWORD", password);
    Process process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    processes.add(process);
    return process;
  }

  private static Connection connect(String announcement, String password) throws SQLException {
    assertTrue(announcement.startsWith("Listening on 127.0.0.1:"), announcement);
    return DriverManager.getConnection(
        "jdbc:dgcc:tcp://" + announcement.substring("Listening on ".length()) + "/dgcc",
        "dgcc",
        password);
  }

  @Test
  void aPasswordIsShownOnceAndTheServerStopsCleanly(@TempDir Path database) throws Exception {
    Process first = serve(database, "");
    BufferedReader out = first.inputReader(UTF_8);
    String password = out.readLine().replaceFirst(".*: ", "");
    try (Connection connection = connect(out.readLine(), password)) {
      connection.createStatement().execute("CREATE TABLE t AS SELECT 7 AS n");
      first.toHandle().destroy();
      assertEquals(0, first.waitFor());
    }
    Process second = serve(database, "too late");
    String announcement = second.inputReader(UTF_8).readLine();
    assertEquals(
        "28000",
        assertThrows(SQLException.class, () -> connect(announcement, "too late")).getSQLState());
    try (Connection connection = connect(announcement, password)) {
      connection.createStatement().execute("SHUTDOWN");
      assertEquals(0, second.waitFor());
    }
    assertEquals("N\n7\n", new Dgcc(database).sql("SELECT * FROM t"));
  }

  @Test
  void theFirstPasswordMayBeGiven(@TempDir Path database) throws Exception {
    Process process = serve(database, "it's mine");
    connect(process.inputReader(UTF_8).readLine(), "it's mine").close();
    process.toHandle().destroy();
    assertEquals(0, process.waitFor());
  }

  @Test
  void refusesWhatIsUnsafeOrWrong() {
    Dgcc dgcc = new Dgcc();
    dgcc.run("serve", "--port", "0", "--host", "0.0.0.0")
        .failsWith("--tls-cert", "--insecure-allow-plaintext");
    dgcc.run("serve", "--port", "0", "--tls-cert", "missing.pem", "--tls-key", "missing.pem")
        .failsWith("missing.pem");
    dgcc.run("serve", "--port", "0", "--tls-cert", "alone.pem").failsWith("go together");
    dgcc.run("serve", "--port", "70000").failsWith("65535");
    dgcc.run("serve", "--port", "0", "--limit", "friends=1").failsWith("friends", "connections");
  }
}
