package io.dgcc.h2;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.support.GenericApplicationContext;

/** What a new JVM says, alone and with the real H2 before or behind the stand-in. */
class ClassPathTest {
  private static final String OWN = System.getProperty("java.class.path");

  static final class Application {
    public static void main(String[] arguments) throws SQLException {
      try {
        new BootGuard().initialize(new GenericApplicationContext());
      } catch (IllegalStateException e) {
        System.out.println("Boot stopped");
      }
      try {
        DriverManager.getConnection("jdbc:h2:mem:a").close();
        DriverManager.getConnection("jdbc:h2:mem:b").close();
        System.out.println("Connected");
      } catch (SQLException e) {
        System.out.println("Refused: " + e.getMessage());
      }
    }
  }

  private static String output(String... classPath) throws Exception {
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                String.join(File.pathSeparator, classPath),
                Application.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, java.waitFor(), output);
    return output;
  }

  @Test
  void aloneItSaysOnceThatItStandsIn() throws Exception {
    String output = output(OWN);
    assertTrue(output.contains("Connected") && !output.contains("Boot stopped"), output);
    assertEquals(
        1, output.lines().filter(line -> line.contains("is standing in for H2")).count(), output);
  }

  @Test
  void withTheRealH2ItRefusesInEitherOrder() throws Exception {
    for (String output :
        List.of(output(OWN, Oracle.JAR.toString()), output(Oracle.JAR.toString(), OWN))) {
      assertTrue(
          output.contains("Boot stopped") && output.contains("Refused: Both H2 and dgcc-as-h2"),
          output);
    }
  }
}
