package io.dgcc.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

final class ExampleTest {
  @Test
  void theExampleApplicationRunsAndPrintsNoWarning() throws Exception {
    String main = "../examples/app/src/main/";
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path") + File.pathSeparator + main + "resources",
                main + "java/example/BoxOffice.java")
            .redirectErrorStream(true)
            .start();
    assertEquals(
        "Took 24500.00 and turned 100 buyers away",
        new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip());
    assertEquals(0, process.waitFor());
  }
}
