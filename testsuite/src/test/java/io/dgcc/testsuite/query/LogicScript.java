package io.dgcc.testsuite.query;

import com.google.common.base.Splitter;
import com.google.common.collect.Comparators;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a file of SQLite's SQL Logic Test corpus. */
final class LogicScript {
  /**
   * A statement or a query.
   *
   * @param types a letter for each column of a query; empty for a statement
   * @param expected the values, or one line with their count and hash
   */
  record Entry(int line, String sql, String types, String sort, List<String> expected) {
    boolean isQuery() {
      return !types.isEmpty();
    }

    /** The query's result in the form of {@link #expected}. */
    List<String> render(ResultSet result) throws SQLException {
      List<List<String>> rows = new ArrayList<>();
      while (result.next()) {
        List<String> row = new ArrayList<>();
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(
              format(result.getObject(column), types.charAt(Math.min(column, types.length()) - 1)));
        }
        rows.add(row);
      }
      if (sort.equals("rowsort")) {
        rows.sort(Comparators.lexicographical(Comparator.<String>naturalOrder()));
      }
      List<String> values = Lists.newArrayList(Iterables.concat(rows));
      if (sort.equals("valuesort")) {
        Collections.sort(values);
      }
      return expected.size() == 1 && expected.get(0).contains(HASHING)
          ? List.of(hash(values))
          : values;
    }
  }

  private static final String HASHING = " values hashing to ";

  private LogicScript() {}

  static List<Entry> read(Path file) throws IOException {
    List<String> lines;
    try (InputStream plain = Files.newInputStream(file);
        InputStream text = file.toString().endsWith(".gz") ? new GZIPInputStream(plain) : plain) {
      lines = new String(text.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
    }
    List<Entry> entries = new ArrayList<>();
    boolean skipped = false;
    for (int i = 0; i < lines.size(); i++) {
      List<String> words = Splitter.on(' ').splitToList(lines.get(i));
      String keyword = words.get(0);
      if (keyword.equals("onlyif")) {
        skipped = true;
      } else if (keyword.equals("halt") && !skipped) {
        break;
      } else if (keyword.equals("statement") || keyword.equals("query")) {
        List<String> body =
            lines.subList(i + 1, lines.size()).stream().takeWhile(line -> !line.isEmpty()).toList();
        if (!skipped) {
          entries.add(entry(i + 1, words, body));
        }
        i += body.size();
      } else if (keyword.isEmpty()) {
        skipped = false;
      }
    }
    return entries;
  }

  private static Entry entry(int line, List<String> header, List<String> body) {
    int divider = body.contains("----") ? body.indexOf("----") : body.size();
    String sql = String.join("\n", body.subList(0, divider));
    if (header.get(0).equals("statement")) {
      return new Entry(line, sql, "", "", header.contains("ok") ? List.of() : List.of("error"));
    }
    return new Entry(
        line,
        sql,
        header.get(1),
        header.size() > 2 ? header.get(2) : "nosort",
        body.subList(Math.min(divider + 1, body.size()), body.size()));
  }

  private static String format(@Nullable Object value, char type) {
    Object plain = value instanceof Boolean truth ? (Object) (truth ? 1 : 0) : value;
    if (plain == null) {
      return "NULL";
    } else if (plain instanceof Number number && type != 'T') {
      return type == 'I'
          ? Long.toString(number.longValue())
          : String.format(Locale.ROOT, "%.3f", number.doubleValue());
    }
    return plain.toString().isEmpty() ? "(empty)" : plain.toString();
  }

  private static String hash(List<String> values) {
    try {
      MessageDigest digest = MessageDigest.getInstance("MD5");
      values.forEach(value -> digest.update((value + "\n").getBytes(StandardCharsets.UTF_8)));
      return values.size() + HASHING + HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
