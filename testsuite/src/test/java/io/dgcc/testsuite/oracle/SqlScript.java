package io.dgcc.testsuite.oracle;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;

/**
 * A file of statements, each of which must give on dgcc what it gives on H2.
 *
 * <p>A statement starts at the start of a line and goes on over the indented lines after it. If the
 * last of those starts with {@code =>}, the statement runs on dgcc alone and must give the {@link
 * Outcome} that follows; an error may be followed by a part of its message.
 */
public final class SqlScript {
  private static final String EXPECTED = "\n  => ";

  private SqlScript() {}

  /** Runs a script, and fails with all its differences. */
  public static void check(URL file, Connection dgcc, Connection h2) throws IOException {
    String text =
        Resources.toString(file, StandardCharsets.UTF_8).replaceAll("(?m)^(--.*)?\\n", "");
    List<String> differences = new ArrayList<>();
    for (String entry : Splitter.onPattern("\\n(?! )").omitEmptyStrings().split(text)) {
      int mark = entry.indexOf(EXPECTED);
      String sql = mark < 0 ? entry : entry.substring(0, mark);
      Outcome found = Outcome.of(dgcc, sql);
      if (mark < 0) {
        Outcome wanted = Outcome.of(h2, sql);
        if (!wanted.matches(found)) {
          differences.add(sql + "\n    H2: " + wanted + "\n  dgcc: " + found);
        }
      } else if (!isAsExpected(found, entry.substring(mark + EXPECTED.length()))) {
        differences.add(entry + "\n  dgcc: " + found);
      }
    }
    assertTrue(differences.isEmpty(), () -> file + "\n" + String.join("\n", differences));
  }

  private static boolean isAsExpected(Outcome found, String expected) {
    return found.failed()
        ? expected.startsWith(found.text())
            && found.message().contains(expected.substring(found.text().length()).strip())
        : expected.equals(found.text());
  }
}
