package io.dgcc.testsuite.schema;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Seeded tables with constraints, and writes and ALTERs over them. A few small values make keys
 * collide often. A statement has {@code ?1} to {@code ?3} for its arguments.
 *
 * <p>Unless the schema is tangled, foreign keys form a forest and a referenced key never shifts
 * onto another, since H2 applies actions one row at a time and its result would depend on the
 * order.
 */
final class RandomSchema {
  static final int TABLES = 4;

  private static final List<String> COLUMNS = List.of("A", "B", "C", "D");
  private static final List<String> TYPES =
      List.of("INT", "INT", "INT", "BIGINT", "TINYINT", "DECIMAL(4,1)");
  private static final List<String> ACTIONS =
      List.of("CASCADE", "CASCADE", "SET NULL", "RESTRICT", "NO ACTION");

  private final Random random;
  private final List<List<List<String>>> keys = new ArrayList<>();
  private final Set<Integer> parents = new HashSet<>();
  private final List<String> orphans = new ArrayList<>();
  private final boolean tangled;
  private final String mode;
  private int names;

  RandomSchema(Random random, boolean tangled) {
    this.random = random;
    this.tangled = tangled;
    this.mode = pick(List.of("Regular", "MySQL", "PostgreSQL"));
  }

  /** For each foreign key, a query for the rows that break it. */
  List<String> orphans() {
    return orphans;
  }

  /** The statements that create the tables. */
  List<String> create() {
    List<String> statements = new ArrayList<>(List.of("SET MODE " + mode));
    // H2's ON DUPLICATE KEY UPDATE finds no key that is computed, or has a NULL in it.
    boolean anyKey = tangled || !mode.equals("MySQL");
    for (int table = 0; table < TABLES; table++) {
      List<String> items = new ArrayList<>();
      for (String column : COLUMNS) {
        items.add(
            column
                + " "
                + type()
                + (oneIn(3) ? " DEFAULT " + random.nextInt(4) : "")
                + (oneIn(8) ? " NOT NULL" : ""));
      }
      items.add("S VARCHAR(2) DEFAULT 'x'" + (oneIn(4) ? " ON UPDATE 'u'" : ""));
      if (oneIn(2)) {
        items.add(
            "G INT AS (%s * 5 + COALESCE(%s, 0))%s"
                .formatted(
                    pick(COLUMNS),
                    pick(COLUMNS),
                    pick(List.of("", "", anyKey ? " UNIQUE" : "", " CHECK (G <> 7)"))));
      }
      List<List<String>> own = new ArrayList<>();

      for (String kind : List.of("PRIMARY KEY", "UNIQUE")) {
        if (!oneIn(kind.equals("UNIQUE") ? 2 : 5)) {
          own.add(columns(1 + random.nextInt(2)));
          items.add(
              kind
                  + (kind.equals("UNIQUE") && anyKey && oneIn(3) ? " NULLS NOT DISTINCT" : "")
                  + list(Iterables.getLast(own)));
        }
      }
      keys.add(own);
      if (oneIn(2)) {
        items.add(check());
      }
      if (tangled && oneIn(2)) {
        items.add("N INT AUTO_INCREMENT");
      }
      if (table > 0) {
        items.addAll(foreignKey(table, random.nextInt(table)));
      }
      statements.add("CREATE TABLE T" + table + list(items));
      if (oneIn(2)) {
        statements.add(index(table));
      }
    }
    for (int more = tangled ? 3 : 0; more > 0; more--) {
      int table = random.nextInt(TABLES);
      foreignKey(table, oneIn(3) ? table : random.nextInt(TABLES))
          .forEach(key -> statements.add("ALTER TABLE T" + table + " ADD " + key));
    }
    return statements;
  }

  private List<String> foreignKey(int child, int parent) {
    if (keys.get(parent).isEmpty()) {
      return List.of();
    }
    parents.add(parent);
    List<String> key = pick(keys.get(parent));
    List<String> own = columns(key.size());
    orphans.add(
        "SELECT * FROM T%s c WHERE %s IS NOT NULL AND NOT EXISTS (SELECT 1 FROM T%s p WHERE %s)"
            .formatted(
                child,
                String.join(" IS NOT NULL AND ", own),
                parent,
                String.join(
                    " AND ",
                    Lists.transform(
                        own, column -> "c." + column + " = p." + key.get(own.indexOf(column))))));
    return List.of(
        "FOREIGN KEY%s REFERENCES T%s%s ON DELETE %s ON UPDATE %s"
            .formatted(list(own), parent, list(key), action(), action()));
  }

  /** H2 has no TINYINT in PostgreSQL's mode. */
  private String type() {
    String type = pick(TYPES);
    return mode.equals("PostgreSQL") ? type.replace("TINY", "SMALL") : type;
  }

  private String action() {
    return tangled && oneIn(6) ? "SET DEFAULT" : pick(ACTIONS);
  }

  private String check() {
    return "CHECK (0 + %s + %s <> %s)".formatted(pick(COLUMNS), pick(COLUMNS), random.nextInt(9));
  }

  private String index(int table) {
    return "CREATE %sINDEX I%s ON T%s%s"
        .formatted(
            oneIn(4) ? "UNIQUE " : "",
            ++names,
            table,
            list(
                Lists.transform(
                    columns(1 + random.nextInt(2)),
                    column -> oneIn(3) ? column + " DESC" : column)));
  }

  String write() {
    int number = random.nextInt(TABLES);
    String table = "T" + number;
    boolean shifts = tangled || !parents.contains(number);
    return switch (random.nextInt(15)) {
      case 12, 13, 14 -> writeOfMode(number, shifts);
      case 0, 1, 2, 3 ->
          "INSERT INTO "
              + table
              + list(COLUMNS)
              + " VALUES "
              + row(COLUMNS.size())
              + (oneIn(4) ? ", " + row(COLUMNS.size()) : "");
      case 4 ->
          "INSERT INTO %s (A, B, C, S) SELECT %s, %s, %s, %s FROM T%s%s"
              .formatted(
                  table,
                  pick(COLUMNS),
                  pick(COLUMNS),
                  value(),
                  value(),
                  random.nextInt(TABLES),
                  " WHERE " + pick(COLUMNS) + " = ?1 AND " + pick(COLUMNS) + " >= ?2 AND S = 'x'");
      case 5, 6, 7 -> "UPDATE " + table + " SET " + assignments(shifts) + where(number);
      case 8 -> "DELETE FROM " + table + where(number);
      case 9, 10 ->
          "MERGE INTO "
              + table
              + list(COLUMNS)
              + " KEY"
              + list(key(number))
              + " VALUES (?1, ?2, ?3, "
              + value()
              + ")";
      default ->
          "MERGE INTO %s T USING (VALUES (CAST(?1 AS INT), CAST(?2 AS INT))) V (X, Y) ON T.%s = V.X WHEN MATCHED AND T.%s = V.Y THEN DELETE WHEN MATCHED THEN UPDATE SET S = V.Y WHEN NOT MATCHED THEN INSERT (A, B, C, D) VALUES (V.X, V.Y, V.X, %s)"
              .formatted(table, pick(key(number)), pick(COLUMNS), value());
    };
  }

  /** A write that H2 has only in this mode. Where dgcc is its own judge, it is one of any mode. */
  private String writeOfMode(int number, boolean shifts) {
    String table = "T" + number;
    String into = " INTO " + table + list(COLUMNS) + " VALUES (?1, ?2, ?3, " + value() + ")";
    String several = into + ", (?2, ?3, ?1, " + value() + ")";
    String other = "T" + (number + 1 + random.nextInt(TABLES - 1)) % TABLES;
    return switch (tangled
        ? random.nextInt(8)
        : mode.equals("MySQL")
            ? random.nextInt(3)
            : mode.equals("PostgreSQL") ? 3 + random.nextInt(2) : -1) {
      case 0 -> "INSERT IGNORE" + several;
      case 1 ->
          "INSERT"
              + into
              + " ON DUPLICATE KEY UPDATE "
              + (oneIn(2) ? assignments(shifts) : "S = CAST(VALUES(B) AS INT)");
      case 2 -> "REPLACE" + into;
      case 3 -> "INSERT" + several + " ON CONFLICT DO NOTHING";
      case 4 ->
          "UPDATE %s SET S = O.S FROM %s O WHERE %s.%s = O.%s AND O.%s = ?1"
              .formatted(table, other, table, pick(COLUMNS), pick(COLUMNS), pick(COLUMNS));
      case 5 ->
          "INSERT%s ON CONFLICT%s DO UPDATE SET %s = EXCLUDED.%s WHERE %s.%s <> ?1"
              .formatted(
                  oneIn(2) ? into : several,
                  list(key(number)),
                  pick(COLUMNS),
                  pick(COLUMNS),
                  table,
                  pick(COLUMNS));
      case 6 ->
          "DELETE FROM %s USING %s O WHERE %s.%s = O.%s AND O.%s = ?1"
              .formatted(table, other, table, pick(COLUMNS), pick(COLUMNS), pick(COLUMNS));
      case 7 ->
          "UPDATE "
              + table
              + " SET "
              + assignments(shifts)
              + " ORDER BY C DESC, D, A, B, S LIMIT 1";
      default ->
          "INSERT INTO %s (A, B, C) SELECT B, C, ?2 FROM OLD TABLE (UPDATE %s SET S = 'o' WHERE %s = ?1)"
              .formatted(table, other, pick(COLUMNS));
    };
  }

  /** A change that keeps the columns that the writes name. */
  String alter() {
    int number = random.nextInt(TABLES);
    String table = "ALTER TABLE T" + number;
    return switch (random.nextInt(8)) {
      case 0 ->
          table
              + " ADD X"
              + random.nextInt(2)
              + " INT DEFAULT "
              + random.nextInt(3)
              + pick(List.of("", " FIRST", " AFTER B"));
      case 1 -> table + " DROP COLUMN X" + random.nextInt(2);
      case 2 -> table + " ALTER COLUMN " + pick(COLUMNS) + " SET DATA TYPE " + type();
      case 3 ->
          table
              + " ALTER COLUMN "
              + pick(COLUMNS)
              + " SET "
              + pick(List.of("NOT NULL", "NULL", "DEFAULT 1"));
      case 4 -> table + " ADD CONSTRAINT K" + random.nextInt(3) + " " + check();
      case 5 -> table + " DROP CONSTRAINT K" + random.nextInt(3);
      case 6 -> table + " ADD UNIQUE" + list(columns(3));
      default -> index(number);
    };
  }

  Object[] arguments() {
    return Stream.generate(
            () ->
                oneIn(15)
                    ? pick(Arrays.asList(null, null, 127, -128, -1))
                    : Integer.valueOf(random.nextInt(5)))
        .limit(3)
        .toArray();
  }

  private String assignments(boolean shifts) {
    return String.join(
        ", ",
        Lists.transform(
            columns(1 + random.nextInt(2)),
            column ->
                column
                    + " = "
                    + (shifts && oneIn(2)
                        ? pick(COLUMNS) + " + 1"
                        : oneIn(8) ? "DEFAULT" : value())));
  }

  private String where(int table) {
    List<String> columns = oneIn(3) ? columns(1) : key(table);
    return switch (random.nextInt(8)) {
      case 0 -> " WHERE " + columns.get(0) + " > ?1";
      case 1 -> " WHERE " + columns.get(0) + " IN (?1, ?3)";
      default ->
          " WHERE "
              + String.join(
                  " AND ",
                  Lists.transform(
                      columns, column -> column + " = ?" + (columns.indexOf(column) + 1)));
    };
  }

  private List<String> key(int table) {
    return keys.get(table).isEmpty() ? columns(2) : pick(keys.get(table));
  }

  private String row(int width) {
    return list(Stream.generate(() -> oneIn(8) ? "DEFAULT" : value()).limit(width).toList());
  }

  private String value() {
    return oneIn(5) ? pick(List.of("NULL", "0", "1", "2", "3")) : "?" + (1 + random.nextInt(3));
  }

  private List<String> columns(int count) {
    List<String> columns = new ArrayList<>(COLUMNS);
    Collections.shuffle(columns, random);
    return columns.subList(0, count);
  }

  private static String list(List<String> items) {
    return " (" + String.join(", ", items) + ")";
  }

  private boolean oneIn(int odds) {
    return random.nextInt(odds) == 0;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
