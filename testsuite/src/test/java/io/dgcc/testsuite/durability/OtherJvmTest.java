package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.assertRefused;
import static io.dgcc.testsuite.durability.Databases.copyFiles;
import static io.dgcc.testsuite.durability.Databases.open;
import static io.dgcc.testsuite.durability.Databases.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What one JVM answered comes back under another JDK, locale, zone and stack size. */
class OtherJvmTest {
  /** The child ignores calls that fail, so these show that the scripts did their work. */
  private static final List<String> SIGNS_OF_EACH_PROCEDURE =
      List.of(
          ": clock|",
          ": pieces|",
          ": message|",
          ": function|",
          ": view|",
          ": system|",
          ": p0|",
          "CHECKED\": 0041",
          "DEFAULTED\": 5|",
          "FOLDED\": \u2c2f",
          "FOLDED\": \u2c5f",
          "LABELLED\": \u2c5f",
          "MOMENTS\": 5|",
          "\u0264\": 5|5");

  @TempDir Path root;

  @Test
  void eachJdkOpensWhatTheOtherLeft() throws Exception {
    Jvm same = Jvm.same("-Duser.language=tr", "-Duser.timezone=America/New_York", "-Xss512k");
    Jvm other =
        Jvm.other(
            "-Duser.language=ar", "-Duser.country=EG", "-Duser.timezone=Asia/Kathmandu", "-Xss64m");
    Path functions = Files.writeString(root.resolve("functions.sql"), EveryFunction.script());
    FutureTask<List<String>> back =
        new FutureTask<>(() -> travel(other, same, root.resolve("back"), functions));
    Thread beside = new Thread(back);
    beside.start();
    try {
      List<String> there = travel(same, other, root.resolve("there"), functions);
      assertTrue(there.contains("SELECT * FROM \"RESULTS\": stack|-6|overflowed"));
      assertTrue(back.get().contains("SELECT * FROM \"RESULTS\": stack|6|TRUE"));
      for (String part : SIGNS_OF_EACH_PROCEDURE) {
        assertTrue(there.stream().anyMatch(row -> row.contains(part)), part);
      }
    } finally {
      beside.join();
    }
  }

  private static List<String> travel(Jvm writer, Jvm reader, Path home, Path functions)
      throws Exception {
    List<String> written = decoded(writer.runAndKill(Traveller.class, home, functions));
    assertIterableEquals(written, decoded(reader.runAndKill(Traveller.class, home)));
    return written;
  }

  private static List<String> decoded(List<String> lines) {
    return lines.stream().map(line -> URLDecoder.decode(line, UTF_8)).toList();
  }

  @Test
  void theAdviceForAReleasesLogThatDivergesWorks() throws Exception {
    copyFiles(Path.of("src/test/resources/stack-dependent-v1"), root);
    String option = "-Ddgcc.stackBytes";
    assertRefused("90030", () -> open(root), "the JDK", option, "such as 1000000,");
    Jvm.same(option + "=1000000").runAndKill(Opener.class, root);
    try (Connection connection = open(root)) {
      assertEquals(List.of("-2|overflowed", "1|plain"), rows(connection, "SELECT * FROM verdicts"));
    }
  }

  /** Opens a database, and is killed at once. */
  static final class Opener {
    private Opener() {}

    public static void main(String[] arguments) throws Exception {
      open(Path.of(arguments[0]));
      Jvm.awaitKill();
    }
  }
}
