package io.dgcc.testsuite.transactions;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Scripts over several connections, in the form that {@link Stage} describes. */
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class InterleavingTest {
  private static final String READ_COMMITTED = ";isolation=READ_COMMITTED";

  private static List<Arguments> scripts(List<String> settings, String... files)
      throws IOException {
    List<Arguments> scripts = new ArrayList<>();
    for (String file : files) {
      String text =
          Resources.toString(InterleavingTest.class.getResource(file), StandardCharsets.UTF_8);
      for (String script : Splitter.on("\n\n").split(text.strip())) {
        List<String> lines = script.lines().toList();
        for (String setting : settings) {
          scripts.add(Arguments.of(lines.get(0), setting, lines.subList(1, lines.size())));
        }
      }
    }
    return scripts;
  }

  static List<Arguments> serializable() throws IOException {
    return scripts(
        List.of(";execution=auto", ";execution=calls", ";execution=pieces"),
        "anomalies.txt",
        "waits.txt",
        "conditions.txt",
        "snapshots.txt");
  }

  static List<Arguments> atBothLevels() throws IOException {
    return scripts(
        List.of("", READ_COMMITTED),
        "constraints.txt",
        "skip-locked.txt",
        "skip-locked-sorted.txt");
  }

  static List<Arguments> beyondH2() throws IOException {
    return scripts(List.of(READ_COMMITTED), "read-committed-beyond-h2.txt");
  }

  static List<Arguments> asInH2() throws IOException {
    return scripts(List.of(READ_COMMITTED), "read-committed.txt", "waking.txt");
  }

  static List<Arguments> skipLocked() throws IOException {
    return scripts(List.of(""), "skip-locked.txt");
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource({"serializable", "atBothLevels", "beyondH2", "asInH2"})
  void eachStepHasItsOutcome(String title, String settings, List<String> lines) throws Exception {
    try (Stage stage = Stage.dgcc(settings)) {
      stage.play(lines);
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"asInH2", "skipLocked"})
  void h2HasTheSameOutcomes(String title, String settings, List<String> lines) throws Exception {
    try (Stage stage = Stage.h2()) {
      stage.play(lines);
    }
  }
}
