package io.dgcc.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.util.Map;

/**
 * Runs other programs. A test is skipped if its program is missing, except with {@code
 * -DrealClients}.
 */
final class Programs {
  private Programs() {}

  /** Checks that a command succeeds, as the sign that something is installed. */
  static void need(String... probe) throws InterruptedException {
    boolean there;
    try {
      there =
          new ProcessBuilder(probe)
                  .redirectErrorStream(true)
                  .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                  .start()
                  .waitFor()
              == 0;
    } catch (IOException missing) {
      there = false;
    }
    String message = "This must work: " + String.join(" ", probe);
    assertTrue(there || System.getProperty("realClients") == null, message);
    assumeTrue(there, message);
  }

  /** What libpq and its kin need to reach a server. */
  static Map<String, String> reaching(int port) {
    return Map.of(
        "PGHOST",
        "127.0.0.1",
        "PGPORT",
        "" + port,
        "PGUSER",
        "dgcc",
        "PGDATABASE",
        "dgcc",
        "PGPASSWORD",
        Running.PASSWORD,
        "LC_ALL",
        "C.UTF-8");
  }

  /** All the output of a command that must succeed. */
  @CanIgnoreReturnValue
  static String run(Map<String, String> environment, String input, String... command)
      throws IOException, InterruptedException {
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      try (var in = process.getOutputStream()) {
        in.write(input.getBytes(UTF_8));
      }
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      assertEquals(0, process.waitFor(), output);
      return output;
    } finally {
      process.destroyForcibly();
    }
  }
}
