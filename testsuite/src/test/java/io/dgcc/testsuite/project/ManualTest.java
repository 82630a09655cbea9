package io.dgcc.testsuite.project;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.parser.ScriptSplitter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual's examples run, and its links lead somewhere. */
class ManualTest {
  private static final Path ROOT = Path.of("..");

  private static List<String> matches(String regex, String text) {
    return Pattern.compile(regex, Pattern.DOTALL)
        .matcher(text)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(ROOT.resolve("README.md")),
              docs.filter(page -> page.toString().endsWith(".md")))
          .sorted()
          .toList();
    }
  }

  @Test
  void theReadmesProgramPrintsWhatItSays(@TempDir Path directory) throws Exception {
    String source =
        matches("```java\n(.*?)```", Files.readString(ROOT.resolve("README.md"))).get(0);
    Path file = Files.writeString(directory.resolve("Bank.java"), source);
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), file.toString())
            .redirectErrorStream(true)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(matches("// prints (\\S+)", source), printed.lines().toList());
    assertEquals(0, process.waitFor());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void sqlExamplesRun(Path page, @TempDir Path directory) throws Exception {
    try (Connection connection =
        DriverManager.getConnection("jdbc:dgcc:file:" + directory.resolve("db"))) {
      for (String script : matches("```sql\n(.*?)```", Files.readString(page))) {
        for (ScriptSplitter.Part part : ScriptSplitter.split(script).statements()) {
          try (CallableStatement statement =
              connection.prepareCall(
                  part.text()
                      .replaceAll(
                          "TO '[^']*'",
                          Matcher.quoteReplacement("TO '" + directory.resolve("copy") + "'")))) {
            statement.execute();
          }
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadToFilesAndHeadings(Path page) throws IOException {
    for (String link : matches("\\]\\((?!https?:)([^)]+)", Files.readString(page))) {
      int hash = link.indexOf('#');
      Path target =
          hash == 0 ? page : page.resolveSibling(hash < 0 ? link : link.substring(0, hash));
      assertTrue(
          Files.exists(target) && (hash < 0 || anchors(target).contains(link.substring(hash + 1))),
          page + " links to " + link);
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return matches("(?m)^#+ ([^\n]+)", Files.readString(page)).stream()
        .map(title -> title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }
}
