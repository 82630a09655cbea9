package io.dgcc.testsuite.durability;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** A child process that opens, uses and closes databases as it is told, a line at a time. */
final class Tenant implements AutoCloseable {
  static final String DONE = "done";

  private final Process process;
  private final PrintStream orders;
  private final BufferedReader answers;

  Tenant() throws IOException {
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Tenant.class.getName())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    orders = new PrintStream(process.getOutputStream(), true, UTF_8);
    answers = process.inputReader(UTF_8);
  }

  /** {@link #DONE}, or the SQLSTATE of the failure. */
  String ask(String verb, Object argument) throws IOException {
    orders.println(verb + " " + argument);
    return answers.readLine();
  }

  /** Kills the process. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  static void readEveryFile(Path directory) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(directory)) {
      for (Path file : files) {
        Files.readAllBytes(file);
      }
    }
  }

  public static void main(String[] arguments) throws IOException {
    BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    Connection connection = null;
    for (String line = orders.readLine(); line != null; line = orders.readLine()) {
      String[] order = line.split(" ", 2);
      try {
        switch (order[0]) {
          case "open" -> connection = DriverManager.getConnection("jdbc:dgcc:file:" + order[1]);
          case "read" -> readEveryFile(Path.of(order[1]));
          case "close" -> connection.close();
          default -> {
            try (Statement statement = connection.createStatement()) {
              statement.execute(order[1]);
            }
          }
        }
        System.out.println(DONE);
      } catch (SQLException e) {
        System.out.println(e.getSQLState());
      }
    }
  }
}
