package io.dgcc.testsuite.h2scripts;

import com.google.common.base.Splitter;
import io.dgcc.testsuite.oracle.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** One run of a statement of a script, and the line where it starts. */
record Step(int line, String sql, List<String> arguments) {
  /**
   * Reads a script in H2's format. What it expects, after {@code >}, is left out, since H2 itself
   * is asked. Each line between braces holds arguments for the statement before them.
   */
  static List<Step> read(Path file) throws IOException {
    List<Step> steps = new ArrayList<>();
    StringBuilder sql = new StringBuilder();
    Step prepared = null;
    int number = 0;
    int start = 0;
    for (String text : Files.readAllLines(file)) {
      String line = text.strip();
      number++;
      if (line.isEmpty() || line.startsWith("--") || line.startsWith(">")) {
        continue;
      }
      if (prepared != null && line.startsWith("}")) {
        prepared = null;
      } else if (prepared != null) {
        steps.add(new Step(number, prepared.sql, Splitter.on(',').trimResults().splitToList(line)));
      } else if (sql.isEmpty() && line.equals("{")) {
        prepared = steps.remove(steps.size() - 1);
      } else if (sql.isEmpty() && line.equals("@autocommit off")) {
        steps.add(new Step(number, "SET AUTOCOMMIT OFF", List.of()));
      } else if (!sql.isEmpty() || !line.startsWith("@")) {
        start = sql.isEmpty() ? number : start;
        sql.append(line).append('\n');
        if (line.endsWith(";")) {
          steps.add(new Step(start, sql.substring(0, sql.length() - ";\n".length()), List.of()));
          sql.setLength(0);
        }
      }
    }
    return steps;
  }

  Outcome run(Connection connection) {
    return Outcome.of(
        connection,
        sql,
        arguments.stream().map(a -> a.equalsIgnoreCase("null") ? null : a).toArray());
  }

  boolean has(Pattern pattern) {
    return pattern.matcher(sql).find();
  }

  @Override
  public String toString() {
    return sql.replace('\n', ' ') + (arguments.isEmpty() ? "" : " " + arguments);
  }
}
