package io.dgcc.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** {@code dgcc bench} keeps the flags of the first release. */
final class ReleasedFlagsTest {
  @Test
  void everyFlagRemains() throws IOException {
    List<String> released =
        Resources.readLines(
            Resources.getResource(Bench.class, "released-flags.txt"), StandardCharsets.UTF_8);
    Set<String> present = new CommandLine(new Bench()).getCommandSpec().optionsMap().keySet();
    assertEquals(List.of(), released.stream().filter(flag -> !present.contains(flag)).toList());
  }
}
