package io.dgcc.testsuite.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Writes joins of many small tables of integers, with the conditions that a planner rewrites or
 * serves by an index. Unlike {@link RandomQueries}, most of them find rows.
 */
final class RandomJoins {
  static final int TABLES = 4;
  private static final int VALUES = 4;
  private static final int ROWS = 9;

  /** A table this large is read in batches. */
  private static final int PADDED_ROWS = 600;

  final List<String> schema = new ArrayList<>();
  private final Random random;
  private int aliases;
  private int lastId;

  RandomJoins(Random random) {
    this.random = random;
    boolean padded = oneIn(2);
    for (int table = 0; table < TABLES; table++) {
      schema.add(
          "CREATE TABLE t%d (id INT NOT NULL, a INT NOT NULL, b INT, c BIGINT, PRIMARY KEY (%s))"
              .formatted(table, oneOf("id", "a, id", "a, id")));
      for (int index = random.nextInt(4); index > 0; index--) {
        schema.add(
            "CREATE INDEX ON t%d (%s)"
                .formatted(table, oneOf("b", "c", "a, b", "a, b, c", "a DESC, b", "b, c DESC")));
      }
      for (int id = 0; id < ROWS; id++) {
        schema.add(
            "INSERT INTO t%d VALUES (%d, %d, %s, %s)"
                .formatted(table, id, random.nextInt(VALUES), value(), value()));
      }
      if (padded && table == 0) {
        schema.add(
            "INSERT INTO t0 SELECT x, x, x, NULLIF(x, 99) FROM SYSTEM_RANGE("
                + ROWS
                + ", "
                + PADDED_ROWS
                + ")");
      }
    }
  }

  private String oneOf(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  private String value() {
    return oneIn(9) ? "CAST(NULL AS INT)" : Integer.toString(random.nextInt(VALUES));
  }

  private String table() {
    return "t" + random.nextInt(TABLES);
  }

  private String column(List<String> sources) {
    return RandomSchema.pick(random, sources) + "." + oneOf("id", "a", "b", "c");
  }

  /** A query whose order, if it has one, is complete. */
  String query() {
    aliases = 0;
    List<String> sources = new ArrayList<>();
    String from = from(sources, oneIn(12) ? 12 : 1 + random.nextInt(5), 2);
    String first = sources.get(0);
    String list =
        oneIn(2) ? first + ".a, " + first + ".id" : column(sources) + ", " + column(sources);
    return "SELECT %s FROM %s%s%s"
        .formatted(
            list,
            from,
            oneIn(5) ? "" : " WHERE " + conjunction(sources, 2),
            oneIn(2)
                ? ""
                : oneOf(" ORDER BY 1, 2", " ORDER BY 1 DESC, 2 DESC") + oneOf("", " LIMIT 4"));
  }

  /** A write that may change what its own condition reads. */
  String write() {
    aliases = 0;
    String table = table();
    String where = conjunction(List.of(table), 1);
    return oneIn(4)
        ? "DELETE FROM %s WHERE id > 6 AND %s".formatted(table, where)
        : "UPDATE %1$s SET %2$s = MOD(%2$s + 1, %3$d) WHERE %4$s"
            .formatted(table, oneOf("b", "c"), VALUES, where);
  }

  /** A write of one row. */
  String change() {
    String table = table();
    int id = random.nextInt(ROWS);
    return switch (random.nextInt(3)) {
      case 0 ->
          "INSERT INTO %s VALUES (%d, %d, %s, %s)"
              .formatted(table, --lastId, random.nextInt(VALUES), value(), value());
      case 1 -> "UPDATE %s SET a = %d WHERE id = %d".formatted(table, random.nextInt(VALUES), id);
      default ->
          "UPDATE %s SET %s = %s WHERE id = %d".formatted(table, oneOf("b", "c"), value(), id);
    };
  }

  private String from(List<String> sources, int count, int depth) {
    StringBuilder from = new StringBuilder(source(sources, depth));
    while (sources.size() < count) {
      List<String> right = new ArrayList<>();
      boolean nested = depth > 0 && count < 6 && oneIn(8);
      String joined = nested ? "(" + from(right, 2, 0) + ")" : source(right, count < 6 ? depth : 0);
      // Joins by a key keep a long chain's rows few.
      String key = sources.size() > 2 ? right.get(0) + ".id" : column(right);
      String on = key + " = " + column(sources);
      sources.addAll(right);
      String type =
          count < 6
              ? oneOf("JOIN", "JOIN", "JOIN", "LEFT JOIN", "LEFT JOIN", "RIGHT JOIN")
              : oneOf("JOIN", "LEFT JOIN");
      from.append(
          " %s %s ON %s%s"
              .formatted(type, joined, on, oneIn(4) ? " AND " + condition(sources, 0) : ""));
    }
    return from.toString();
  }

  private String source(List<String> sources, int depth) {
    String alias = "s" + aliases++;
    sources.add(alias);
    if (depth == 0 || !oneIn(6)) {
      return table() + " " + alias;
    }
    String table = table();
    String query =
        switch (random.nextInt(3)) {
          case 0 -> "SELECT MIN(id) id, a, b, MAX(c) c FROM " + table + " GROUP BY a, b";
          case 1 -> "SELECT * FROM " + table + " UNION SELECT * FROM " + table();
          default -> "SELECT * FROM " + table + " WHERE " + condition(List.of(table), depth - 1);
        };
    return "(" + query + ") " + alias;
  }

  private String conjunction(List<String> sources, int depth) {
    return condition(sources, depth) + (oneIn(2) ? "" : " AND " + condition(sources, depth));
  }

  private String condition(List<String> sources, int depth) {
    String source = RandomSchema.pick(random, sources);
    List<String> one = List.of(source);
    String order = oneOf("<", "<=", ">", ">=");
    return switch (random.nextInt(depth > 0 ? 15 : 9)) {
      case 0 -> column(one) + " = " + value();
      case 1 -> column(one) + oneOf(" = ", " <> ", " < ") + column(sources);
      case 2 ->
          column(one) + oneOf(" IS NULL", " IS NOT NULL", " IN (0, 2, 3)", " BETWEEN 1 AND 3");
      case 3 ->
          "(%s = %s OR %s %s %s)"
              .formatted(column(one), value(), column(one), oneOf("=", order), value());
      case 4 ->
          "(%1$s.a, %1$s.%2$s) %3$s (%4$s, %5$s)"
              .formatted(source, oneOf("id", "b"), order, value(), value());
      case 5 ->
          "(%1$s.a, %1$s.b, %1$s.c) %2$s (%3$s, %4$s, %5$s)"
              .formatted(source, order, value(), value(), value());
      case 6 ->
          "(%1$s.a %2$s %3$s OR %1$s.a = %4$s AND %1$s.b %2$s %5$s)"
              .formatted(source, order, value(), value(), value());
      case 7 -> {
        String common = column(sources) + oneOf(" = ", " >= ") + column(sources);
        yield "(%1$s AND %2$s > 1 AND %3$s < 3 OR %1$s AND %3$s = 0 AND %2$s < 3)"
            .formatted(common, column(sources), column(sources));
      }
      case 8 -> column(one) + " " + order + " " + value();
      default -> subquery(sources, depth);
    };
  }

  private String subquery(List<String> outer, int depth) {
    List<String> inner = new ArrayList<>();
    String from = from(inner, oneIn(4) ? 2 : 1, depth - 1);
    String link = column(inner) + oneOf(" = ", " = ", " = ", " <> ") + column(outer);
    String own = condition(inner, depth - 1);
    String rest =
        " FROM "
            + from
            + " WHERE "
            + oneOf(
                own,
                link,
                link + " AND " + own,
                link + " AND " + column(inner) + " = " + column(outer));
    return switch (random.nextInt(5)) {
      case 0, 1 -> oneOf("", "NOT ") + "EXISTS (SELECT 1" + rest + ")";
      case 2, 3 ->
          column(outer) + oneOf(" IN", " NOT IN") + " (SELECT " + column(inner) + rest + ")";
      default ->
          column(outer) + oneOf(" = ", " <= ") + "(SELECT MAX(" + column(inner) + ")" + rest + ")";
    };
  }
}
