package io.dgcc.testsuite.transactions;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Under {@code READ_COMMITTED}, seeded interleavings give H2's results and H2's waits. A failure
 * prints its script. {@code -Dseeds=N} tries N times as many.
 */
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RandomInterleavingTest {
  private static final int STEPS = 50;
  private static final int SCRIPTS_PER_SEED = 10;
  private static final ImmutableList<String> NAMES = ImmutableList.of("1", "2", "3", "a");

  private Random random;
  private boolean byKeyOnly;
  private int freshId = 100;

  static LongStream seeds() {
    return LongStream.range(0, SCRIPTS_PER_SEED * SharedDatabase.seeds().count());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void writesByPrimaryKey(long seed) throws Exception {
    byKeyOnly = true;
    compare(seed);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void writesByAnyCondition(long seed) throws Exception {
    compare(seed);
  }

  private void compare(long seed) throws Exception {
    random = new Random(new SplittableRandom(seed).nextLong());
    List<String> script = new ArrayList<>();
    try (Stage h2 = Stage.h2()) {
      script.addAll(h2.record("a", "INSERT INTO t (id, n) VALUES (3, 30), (4, 40)"));
      for (int step = 0; step < STEPS || h2.waiter().isPresent(); step++) {
        String name = NAMES.get(random.nextInt(NAMES.size()));
        if (!h2.waiter().equals(Optional.of(name))) {
          script.addAll(h2.record(name, h2.waiter().isPresent() ? neverWaiting() : any()));
        }
      }
      for (String name : NAMES) {
        script.addAll(h2.record(name, "COMMIT"));
      }
      script.addAll(h2.record("a", "SELECT id, n FROM t"));
    }
    try (Stage dgcc = Stage.dgcc(";isolation=READ_COMMITTED")) {
      dgcc.play(script);
    }
  }

  private String neverWaiting() {
    return switch (random.nextInt(7)) {
      case 0, 1 -> "COMMIT";
      case 2 -> "ROLLBACK";
      case 3 -> "INSERT INTO t (id, n) VALUES (%d, %d)".formatted(freshId++, value());
      case 4 -> "SELECT COUNT(*) FROM t";
      default -> "SELECT id, n FROM t WHERE " + condition();
    };
  }

  private String any() {
    String where = byKeyOnly ? "id = " + id() : condition();
    return switch (random.nextInt(14)) {
      case 0, 1 -> "UPDATE t SET n = n + 10 WHERE " + where;
      case 2 -> "UPDATE t SET n = %d WHERE %s".formatted(value(), where);
      case 3 -> "DELETE FROM t WHERE " + where;
      case 4, 5 -> "INSERT INTO t (id, n) VALUES (%d, %d)".formatted(id(), value());
      case 6 -> "SELECT id, n FROM t WHERE " + where + " FOR UPDATE";
      case 7 -> "SELECT id, n FROM t WHERE " + where + " FOR UPDATE SKIP LOCKED";
      case 8 ->
          "MERGE INTO t USING (VALUES (%d)) s (k) ON id = k WHEN MATCHED THEN UPDATE SET n = n + 10"
              .formatted(id());
      default -> neverWaiting();
    };
  }

  private String condition() {
    return switch (random.nextInt(5)) {
      case 0 -> "id = " + id();
      case 1 -> "id BETWEEN %d AND 5".formatted(id());
      case 2 -> "n = " + value();
      case 3 -> "n > " + value();
      default -> "MOD(n, 20) = 0";
    };
  }

  private int id() {
    return 1 + random.nextInt(5);
  }

  private int value() {
    return 10 * id();
  }
}
