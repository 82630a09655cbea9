package io.dgcc.testsuite.query;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A few small tables of mixed types, full of nulls, repeats and boundary values. */
final class RandomSchema {
  /** Values of one family can be compared with one another. */
  enum Family {
    NUMBER(
        "0",
        "1",
        "2",
        "3",
        "-1",
        "7",
        "2.5",
        "1.00",
        "-0.5",
        "2147483647",
        "-2147483648",
        "9223372036854775807",
        "3e0",
        "1e30"),
    TEXT("''", "'a'", "'ab'", "'abc'", "'A'", "'b'", "'é'", "'a%'"),
    MOMENT(
        "DATE '2024-02-29'",
        "DATE '1969-12-31'",
        "TIMESTAMP '2024-02-29 00:00:00'",
        "TIMESTAMP '2024-02-29 12:00:00'",
        "DATE '2024-03-01'"),
    TRUTH("TRUE", "FALSE");

    final ImmutableList<String> literals;

    Family(String... literals) {
      this.literals = ImmutableList.copyOf(literals);
    }
  }

  /** A type with the values that columns of it hold. */
  enum ColumnType {
    INT("INT", Family.NUMBER, "0", "1", "2", "3", "-1", "7"),
    WIDE_INT("INT", Family.NUMBER, "0", "1", "2", "3", "2147483647", "-2147483648"),
    TINYINT("TINYINT", Family.NUMBER, "0", "1", "2", "127", "-128"),
    BIGINT("BIGINT", Family.NUMBER, "1", "2", "3", "9223372036854775807", "-9223372036854775808"),
    DECIMAL("DECIMAL(6, 2)", Family.NUMBER, "0", "1", "2.5", "-0.5", "3", "9999.99"),
    DOUBLE("DOUBLE", Family.NUMBER, "0", "1", "2.5", "-0.5", "3"),
    REAL("REAL", Family.NUMBER, "0", "1", "2.5", "-0.5"),
    VARCHAR("VARCHAR(5)", Family.TEXT, "''", "'a'", "'ab'", "'A'", "'b'", "'é'", "'a%'"),
    // H2 does not find a padded value in a list of constants.
    CHAR("CHAR(1)", Family.TEXT, "'a'", "'A'", "'b'"),
    CASELESS("VARCHAR_IGNORECASE(5)", Family.TEXT, "'a'", "'AB'", "'b'"),
    DATE("DATE", Family.MOMENT, "'2024-02-29'", "'1969-12-31'", "'2024-03-01'"),
    TIMESTAMP(
        "TIMESTAMP",
        Family.MOMENT,
        "'2024-02-29 00:00:00'",
        "'2024-02-29 12:00:00'",
        "'1969-12-31 23:59:59.5'"),
    BOOLEAN("BOOLEAN", Family.TRUTH, "TRUE", "FALSE");

    final String sql;
    final Family family;
    final ImmutableList<String> values;

    ColumnType(String sql, Family family, String... values) {
      this.sql = sql;
      this.family = family;
      this.values = ImmutableList.copyOf(values);
    }
  }

  /** A column, or any expression of a type. */
  record Value(String sql, ColumnType type) {}

  record Table(String name, List<Value> columns) {}

  private static final int TABLES = 4;
  private static final int MOST_ROWS = 14;

  final List<Table> tables = new ArrayList<>();

  /** The statements that make the tables without keys and indexes, and with them. */
  final List<String> plain = new ArrayList<>();

  final List<String> indexed = new ArrayList<>();

  private final Random random;

  RandomSchema(Random random) {
    this.random = random;
    for (int i = 0; i < TABLES; i++) {
      addTable("t" + i);
    }
  }

  static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void addTable(String name) {
    List<Value> columns = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      columns.add(
          new Value(
              "c" + i,
              i == 0 || random.nextInt(3) == 0
                  ? ColumnType.INT
                  : pick(random, List.of(ColumnType.values()))));
    }
    tables.add(new Table(name, columns));
    int keyWidth = random.nextInt(4);
    String create =
        "CREATE TABLE "
            + name
            + " ("
            + join(columns, column -> column.sql() + " " + column.type().sql);
    plain.add(create + ")");
    indexed.add(
        create
            + (keyWidth == 0
                ? ""
                : ", PRIMARY KEY (" + join(columns.subList(0, keyWidth), Value::sql) + ")")
            + ")");
    for (int i = random.nextInt(4); i > 0; i--) {
      List<Value> parts = new ArrayList<>(columns);
      Collections.shuffle(parts, random);
      parts = parts.subList(0, 1 + random.nextInt(3));
      boolean unique = keyWidth > 0 && parts.containsAll(columns.subList(0, keyWidth));
      indexed.add(
          "CREATE %sINDEX %s_%d ON %s (%s)"
              .formatted(
                  unique ? "UNIQUE " : "",
                  name,
                  i,
                  name,
                  join(parts, part -> part.sql() + (random.nextInt(3) == 0 ? " DESC" : ""))));
    }
    Set<List<String>> keys = new HashSet<>();
    for (int i = random.nextInt(10) == 0 ? 0 : MOST_ROWS; i > 0; i--) {
      List<String> row = new ArrayList<>();
      for (Value column : columns) {
        row.add(
            row.size() >= keyWidth && random.nextInt(5) == 0
                ? "NULL"
                : pick(random, column.type().values));
      }
      if (keyWidth == 0 || keys.add(row.subList(0, keyWidth))) {
        String insert = "INSERT INTO " + name + " VALUES (" + String.join(", ", row) + ")";
        plain.add(insert);
        indexed.add(insert);
      }
    }
  }

  static <T> String join(List<T> items, Function<T, String> text) {
    return items.stream().map(text).collect(Collectors.joining(", "));
  }
}
