package io.dgcc.testsuite.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A way to start child JVMs on the tests' class path. */
record Jvm(Path home, List<String> options) {
  private static final String DONE = "done";

  static Jvm same(String... options) {
    return new Jvm(Path.of(System.getProperty("java.home")), List.of(options));
  }

  /** The JDK of {@code -DotherJdk}, or else the one under /usr/lib/jvm furthest from this one. */
  static Jvm other(String... options) throws IOException {
    String given = System.getProperty("otherJdk", "");
    if (!given.isEmpty()) {
      return new Jvm(Path.of(given), List.of(options));
    }
    Path furthest = null;
    int distance = 0;
    if (Files.isDirectory(Path.of("/usr/lib/jvm"))) {
      try (DirectoryStream<Path> homes = Files.newDirectoryStream(Path.of("/usr/lib/jvm"))) {
        for (Path home : homes) {
          int version = version(home);
          if (version >= 17 && Math.abs(version - Runtime.version().feature()) > distance) {
            distance = Math.abs(version - Runtime.version().feature());
            furthest = home;
          }
        }
      }
    }
    return furthest == null
        ? abort("There is no second JDK; name one with -DotherJdk")
        : new Jvm(furthest, List.of(options));
  }

  private static int version(Path home) throws IOException {
    if (Files.exists(home.resolve("release")) && Files.exists(home.resolve("bin/java"))) {
      for (String line : Files.readAllLines(home.resolve("release"))) {
        if (line.startsWith("JAVA_VERSION=")) {
          return Integer.parseInt(line.replaceAll("\\D*(\\d+).*", "$1"));
        }
      }
    }
    return 0;
  }

  /** Runs a program until it calls {@link #awaitKill}, kills it, and returns what it printed. */
  List<String> runAndKill(Class<?> main, Object... arguments)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(home.resolve("bin/java").toString());
    command.addAll(List.of("-ea", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(options);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (BufferedReader output = child.inputReader()) {
      List<String> lines = new ArrayList<>();
      String line;
      while ((line = output.readLine()) != null && !line.equals(DONE)) {
        if (!line.startsWith("SLF4J") && !line.startsWith("WARNING: ")) {
          lines.add(line);
        }
      }
      assertEquals(DONE, line, () -> this + " printed\n" + String.join("\n", lines));
      return lines;
    } finally {
      child.destroyForcibly().waitFor();
    }
  }

  /** In the child: asks to be killed, with its databases open. */
  static void awaitKill() throws IOException {
    System.out.println(DONE);
    System.in.readAllBytes();
    Runtime.getRuntime().halt(1);
  }
}
