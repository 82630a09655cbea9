package io.dgcc.testsuite.h2scripts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Measures dgcc on a copy of H2's own test scripts, which {@code h2scripts} names. {@code
 * h2scripts.only} is a regular expression that picks paths, and {@code h2scripts.report} is the
 * file to write.
 */
class H2ScriptsTest {
  @Test
  void giveNoWrongResult() throws IOException, SQLException {
    String folder = System.getProperty("h2scripts");
    assumeTrue(folder != null, "Set -Dh2scripts to the folder org/h2/test/scripts of H2's source");
    List<Finding> findings =
        run(Path.of(folder), Pattern.compile(System.getProperty("h2scripts.only", "")));
    assertFalse(findings.isEmpty(), "No script was found");
    Report report = new Report(findings);
    Path file =
        Path.of(System.getProperty("h2scripts.report", "target/h2-scripts.txt")).toAbsolutePath();
    Files.createDirectories(file.getParent());
    Files.write(file, report.details());
    System.out.println(report.summary());
    assertEquals(
        0,
        findings.stream().filter(f -> f.verdict() == Verdict.WRONG).count(),
        "Wrong results, listed in " + file);
  }

  @Test
  void areToldApartByWhyTheyDiffer(@TempDir Path folder) throws IOException, SQLException {
    Files.writeString(
        folder.resolve("one.sql"),
        """
        CREATE TABLE a (x INT);
        > ok
        INSERT INTO a
          VALUES (?);
        {
        1
        null
        };
        CREATE TABLE g (p GEOMETRY);
        SELECT * FROM g;
        SELECT * FROM a FULL JOIN a b ON TRUE;
        SELECT RAND();
        EXPLAIN SELECT * FROM a;
        WITH a AS (SELECT 7) SELECT * FROM a;
        """);
    assertEquals(
        "[AGREES, AGREES, AGREES, REFUSED, WAKE, ACCEPTED, UNDETERMINED, OWN_TEXT, WRONG]",
        run(folder, Pattern.compile("")).stream().map(Finding::verdict).toList().toString());
  }

  private static List<Finding> run(Path folder, Pattern only) throws IOException, SQLException {
    List<Finding> findings = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted().toList()) {
        String name = folder.relativize(file).toString();
        if (name.endsWith(".sql") && only.matcher(name).find()) {
          try (SideBySide both = new SideBySide(name)) {
            for (Step step : Step.read(file)) {
              findings.add(both.run(step));
            }
          }
        }
      }
    }
    return findings;
  }
}
