package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A heap that runs out under commits loses no answered call, and leaves no half of one. */
class OutOfHeapTest extends SharedDatabase {
  @ParameterizedTest
  @MethodSource("seeds")
  void theReopenedDatabaseIsWhole(long seed, @TempDir Path directory) throws Exception {
    String place = "file:" + directory.resolve("data");
    openAt(place, Starved.SCHEMA);
    owner.close();
    Path answers = directory.resolve("answers");
    Path errors = directory.resolve("errors");
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx40m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Starved.class.getName(),
                "jdbc:dgcc:" + place,
                Long.toString(seed))
            .redirectOutput(answers.toFile())
            .redirectError(errors.toFile())
            .start();
    try {
      assertTrue(child.waitFor(90, TimeUnit.SECONDS), "The process did not end");
      assertEquals(0, child.exitValue(), Files.readString(errors));
    } finally {
      child.destroyForcibly().waitFor();
    }
    try (Connection reopened = connect("")) {
      String ids = text(reopened, "SELECT id FROM debit");
      assertEquals(ids, text(reopened, "SELECT id FROM credit"));
      Set<String> kept = new HashSet<>(Splitter.on("; ").splitToList(ids));
      assertEquals(kept.size(), number(reopened, "SELECT n FROM total"));
      assertEquals(
          "TRUE",
          text(
              reopened,
              "SELECT COUNT(DISTINCT place) = COUNT(*) AND MAX(place) = COUNT(*) FROM credit"));
      ByteBuffer answered = ByteBuffer.wrap(Files.readAllBytes(answers));
      assertTrue(answered.hasRemaining());
      while (answered.hasRemaining()) {
        String id = Integer.toString(answered.getInt());
        assertTrue(kept.contains(id), () -> "Call " + id + " was answered and lost");
      }
    }
  }
}
