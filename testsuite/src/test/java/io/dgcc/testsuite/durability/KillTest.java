package io.dgcc.testsuite.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import io.dgcc.server.ServerOptions;
import io.dgcc.testsuite.remote.Served;
import io.dgcc.testsuite.transactions.Waits;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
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
      Process child = start(Ledger.class);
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

  @Test
  @Timeout(value = 30, unit = TimeUnit.MINUTES)
  void everyCallThatAServerAnsweredSurvives() throws Exception {
    try (Connection connection = Databases.open(directory)) {
      Ledger.create(connection);
    }
    Random random = new Random(2);
    AtomicLongArray answered = new AtomicLongArray(Ledger.CLIENTS);
    for (int round = Integer.getInteger("kills", 2); round > 0; round--) {
      Process server = start(ServerProgram.class);
      try (BufferedReader lines = server.inputReader()) {
        CountDownLatch enough = new CountDownLatch(100 + random.nextInt(500));
        CompletableFuture<Void> clients =
            Ledger.start(
                Served.url(Integer.parseInt(lines.readLine())),
                () -> true,
                (client, serial) -> {
                  assertTrue(
                      serial > answered.getAndSet(client, serial),
                      "an answered call was lost and made again");
                  enough.countDown();
                });
        Waits.until(() -> enough.getCount() == 0 || clients.isDone());
        assertEquals(0, enough.getCount());
        server.destroyForcibly();
        SQLException loss =
            Iterables.getFirst(
                Iterables.filter(
                    Throwables.getCausalChain(
                        assertThrows(CompletionException.class, clients::join)),
                    SQLException.class),
                null);
        assertTrue(
            loss != null && loss.getSQLState().matches("08006|40003"), () -> String.valueOf(loss));
      } finally {
        server.destroyForcibly().waitFor();
      }
    }
    try (Connection connection = Databases.open(directory)) {
      Ledger.check(
          connection, IntStream.range(0, Ledger.CLIENTS).mapToLong(answered::get).toArray());
    }
  }

  /** Serves a directory, and prints the port, until it is killed or its parent has gone. */
  static final class ServerProgram {
    private ServerProgram() {}

    public static void main(String[] arguments) throws Exception {
      try (Served served =
          new Served(
              "jdbc:dgcc:file:" + arguments[0] + ";checkpointSize=8000", new ServerOptions())) {
        System.out.println(served.port());
        System.in.readAllBytes();
      }
    }
  }

  private Process start(Class<?> program) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            program.getName(),
            directory.toString())
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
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
