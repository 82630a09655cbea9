package io.dgcc.testsuite.durability;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Kills a real process under load, on one directory. {@code -Dkills=N} sets the rounds. */
class KillTest {
  @TempDir Path directory;

  @Test
  @Timeout(value = 30, unit = TimeUnit.MINUTES)
  void everyAnsweredCallSurvives() throws Exception {
    try (Connection connection = Databases.open(directory)) {
      Ledger.create(connection);
    }
    Random random = new Random(1);
    long[] answered = new long[Ledger.CLIENTS];
    int rounds = Integer.getInteger("kills", 3);
    for (int round = 1; round <= rounds; round++) {
      Process child =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-XX:TieredStopAtLevel=1",
                  "-cp",
                  System.getProperty("java.class.path"),
                  Ledger.class.getName(),
                  directory.toString())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      try (BufferedReader lines = child.inputReader()) {
        assertTrue(read(lines, 1, answered));
        Databases.assertRefused("90020", () -> Databases.open(directory), directory.toString());
        assertTrue(read(lines, random.nextInt(1_000), answered));
        // Unlike the process's own method, this leaves the last answers readable.
        child.toHandle().destroyForcibly();
        read(lines, Integer.MAX_VALUE, answered);
      } finally {
        child.destroyForcibly().waitFor();
      }
      // In the other rounds, the next child is the one to recover.
      if (round % 2 == 0 || round == rounds) {
        try (Connection connection = Databases.open(directory)) {
          Ledger.check(connection, answered);
        }
      }
    }
  }

  private static boolean read(BufferedReader lines, int count, long[] answered) throws IOException {
    for (int i = 0; i < count; i++) {
      String line = lines.readLine();
      if (line == null) {
        return false;
      }
      int client = line.charAt(0) - '0';
      long serial = Long.parseLong(line.substring(2));
      assertTrue(serial > answered[client], "an answered call was lost and made again");
      answered[client] = serial;
    }
    return true;
  }
}
