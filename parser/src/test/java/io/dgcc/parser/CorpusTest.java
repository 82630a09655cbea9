package io.dgcc.parser;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

/**
 * Parses every statement and query of sqllogictest that is meant for H2. Needs {@code
 * -Dcorpus=DIR}.
 */
class CorpusTest {
  @Test
  void parsesWhatH2Parses() throws IOException {
    String corpus = System.getProperty("corpus");
    assumeTrue(corpus != null);
    List<String> statements = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of(corpus, "sqllogictest"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".test.gz")).toList()) {
        try (InputStream text = new GZIPInputStream(Files.newInputStream(file))) {
          collect(new String(text.readAllBytes(), StandardCharsets.UTF_8), statements);
        }
      }
    }
    assertFalse(statements.isEmpty());
    List<String> refused = new ArrayList<>();
    for (String sql : statements) {
      try {
        Parser.parse(sql);
        LiteralExtractorTest.assertSameTree(sql);
      } catch (ParseFailure e) {
        if (e.kind() != ParseFailure.Kind.UNSUPPORTED || sql.startsWith("SELECT")) {
          refused.add(sql + ": " + e.getMessage());
        }
      }
    }
    assertEquals(List.of(), refused.stream().limit(20).toList());
  }

  private static void collect(String file, List<String> statements) {
    for (String record : file.replace("\r", "").split("\n\n", -1)) {
      List<String> lines =
          record
              .lines()
              .takeWhile(line -> !line.equals("----"))
              .dropWhile(
                  line -> line.isBlank() || line.startsWith("#") || line.startsWith("skipif"))
              .toList();
      if (!lines.isEmpty()
          && (lines.get(0).startsWith("query") || lines.get(0).startsWith("statement ok"))) {
        statements.add(String.join("\n", lines.subList(1, lines.size())));
      }
    }
  }
}
