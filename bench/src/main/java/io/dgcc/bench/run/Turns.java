package io.dgcc.bench.run;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * Runs jobs in JVMs of their own that take turns, one timed run each, so that the machine's noise
 * falls on all alike. A JVM prints a mark when it pauses, and goes on when it reads a byte.
 */
public final class Turns {
  private static final String PAUSED = "[paused]";

  /** A job, the JVM to run it in, and the name that its progress is shown under. */
  public record Player(String name, Jvm jvm, Job job) {}

  private Turns() {}

  /** Returns each player's measurements. */
  public static List<List<Measurement>> run(List<Player> players)
      throws IOException, InterruptedException {
    List<Jvm.Child<List<Measurement>>> children = new ArrayList<>();
    try {
      for (Player player : players) {
        children.add(
            player
                .jvm()
                .start(
                    new Pausing(player.job()),
                    command ->
                        command
                            .redirectInput(ProcessBuilder.Redirect.PIPE)
                            .redirectOutput(ProcessBuilder.Redirect.PIPE)
                            .redirectErrorStream(true)));
      }
      Queue<Integer> waiting =
          new ArrayDeque<>(IntStream.range(0, players.size()).boxed().toList());
      while (!waiting.isEmpty()) {
        int next = waiting.remove();
        if (takeTurn(players.get(next).name(), children.get(next).process())) {
          waiting.add(next);
        } else {
          // A failure ends the others too.
          children.get(next).result();
        }
      }
      List<List<Measurement>> results = new ArrayList<>();
      for (Jvm.Child<List<Measurement>> child : children) {
        results.add(child.result());
      }
      return results;
    } finally {
      for (Jvm.Child<List<Measurement>> child : children) {
        child.close();
      }
    }
  }

  /**
   * Lets a JVM go on, shows what it prints, and returns whether it then paused rather than ended.
   */
  private static boolean takeTurn(String name, Process process) throws IOException {
    process.getOutputStream().write(0);
    process.getOutputStream().flush();
    BufferedReader output = process.inputReader();
    for (String line = output.readLine(); line != null; line = output.readLine()) {
      if (line.endsWith(PAUSED)) {
        return true;
      }
      System.err.println(name + ": " + line);
    }
    return false;
  }

  private record Pausing(Job job) implements Jvm.Task<List<Measurement>> {
    @Override
    public List<Measurement> call() throws SQLException {
      awaitTurn();
      return job.run(Pausing::pause);
    }

    private static void pause() {
      System.out.println(PAUSED);
      awaitTurn();
    }

    private static void awaitTurn() {
      try {
        if (System.in.read() < 0) {
          throw new IOException("The benchmark that started this JVM has ended");
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
