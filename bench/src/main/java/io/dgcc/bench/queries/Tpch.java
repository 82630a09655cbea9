package io.dgcc.bench.queries;

import com.google.common.io.Resources;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.workload.Inserter;
import io.trino.tpch.TpchColumn;
import io.trino.tpch.TpchEntity;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** TPC-H's 22 queries. The data and the queries' text come from Trino's generator. */
public record Tpch(double scaleFactor) implements QuerySet {
  private static final Map<String, String> COMPOSITE_KEYS =
      Map.of("lineitem", "l_orderkey, l_linenumber", "partsupp", "ps_partkey, ps_suppkey");
  private static final Pattern DECIMAL_SUM =
      Pattern.compile("decimal '([\\d.]+)' ([-+]) decimal '([\\d.]+)'");

  @Override
  public String title() {
    return "TPC-H at scale " + (float) scaleFactor;
  }

  @Override
  public List<String> tables() {
    return TpchTable.getTables().stream().map(Tpch::definition).toList();
  }

  private static String definition(TpchTable<?> table) {
    String key = COMPOSITE_KEYS.get(table.getTableName());
    String columns =
        table.getColumns().stream()
            .map(column -> column.getColumnName() + " " + type(column) + " NOT NULL")
            .collect(Collectors.joining(", "));
    return "CREATE TABLE %s (%s)"
        .formatted(
            table.getTableName(),
            key == null
                ? columns.replaceFirst("NOT NULL", "PRIMARY KEY")
                : columns + ", PRIMARY KEY (" + key + ")");
  }

  private static String type(TpchColumn<?> column) {
    return switch (column.getType().getBase()) {
      case INTEGER, IDENTIFIER -> "INTEGER";
      case DATE -> "DATE";
      case DOUBLE -> "DECIMAL(15,2)";
      case VARCHAR -> "VARCHAR(" + column.getType().getPrecision().orElseThrow() + ")";
    };
  }

  /** One for each foreign key that does not begin a primary key. */
  @Override
  public List<String> indexes() {
    return Stream.of(
            "nation_region ON nation (n_regionkey)",
            "supplier_nation ON supplier (s_nationkey)",
            "customer_nation ON customer (c_nationkey)",
            "partsupp_supplier ON partsupp (ps_suppkey)",
            "orders_customer ON orders (o_custkey)",
            "lineitem_partsupp ON lineitem (l_partkey, l_suppkey)",
            "lineitem_supplier ON lineitem (l_suppkey)")
        .map(index -> "CREATE INDEX " + index)
        .toList();
  }

  @Override
  public void fill(Connection connection) throws SQLException {
    for (TpchTable<?> table : TpchTable.getTables()) {
      fill(connection, table);
    }
  }

  private <E extends TpchEntity> void fill(Connection connection, TpchTable<E> table)
      throws SQLException {
    List<TpchColumn<E>> columns = table.getColumns();
    Set<List<Object>> supplies = new HashSet<>();
    try (Inserter rows = new Inserter(connection, table.getTableName(), columns.size())) {
      for (E row : table.createGenerator(scaleFactor, 1, 1)) {
        Object[] values = columns.stream().map(column -> value(column, row)).toArray();
        // With few suppliers the generator gives a part the same one twice.
        if (!table.equals(TpchTable.PART_SUPPLIER) || supplies.add(List.of(values[0], values[1]))) {
          rows.add(values);
        }
      }
    }
  }

  private static <E extends TpchEntity> Object value(TpchColumn<E> column, E row) {
    return switch (column.getType().getBase()) {
      case INTEGER -> column.getInteger(row);
      case IDENTIFIER -> Math.toIntExact(column.getIdentifier(row));
      case DATE -> LocalDate.ofEpochDay(column.getDate(row));
      case DOUBLE -> BigDecimal.valueOf(Math.round(column.getDouble(row) * 100), 2);
      case VARCHAR -> column.getString(row);
    };
  }

  @Override
  public List<Query> queries(Product product) {
    return IntStream.rangeClosed(1, 22)
        .mapToObj(
            number -> {
              String sql = portable(text(number));
              return new Query(
                  "q" + number,
                  product == Product.SQLITE ? forSqlite(sql) : sql,
                  List.of(List.of()));
            })
        .toList();
  }

  private static String text(int number) {
    try {
      return Resources.toString(
          Resources.getResource(TpchTable.class, "queries/q" + number + ".sql"),
          StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Replaces Trino's own syntax, makes Q15's view a {@code WITH}, and breaks Q11's ties. */
  private static String portable(String trino) {
    String sql =
        trino
            .replaceAll("--.*", "")
            .replaceAll("\\s+", " ")
            .replaceAll("date\\(('[^']*')\\)", "DATE $1")
            .replaceAll("CREATE OR REPLACE VIEW (\\w+) AS ([^;]*);(.*);", "WITH $1 AS ($2)$3")
            .replace("AS value", "AS worth")
            .replace("ORDER BY value DESC", "ORDER BY worth DESC, ps_partkey");
    // In SQLite's floating point, 0.06 + 0.01 is under 0.07.
    return DECIMAL_SUM
        .matcher(sql)
        .replaceAll(
            sum ->
                new BigDecimal(sum.group(1))
                    .add(new BigDecimal(sum.group(2) + sum.group(3)))
                    .toString())
        .strip();
  }

  /** SQLite keeps dates as text, and cannot name a derived table's columns after its alias. */
  private static String forSqlite(String sql) {
    return sql.replaceAll(
            "(?i)DATE ('[^']*') ([-+]) INTERVAL '(\\d+)' (\\w+)", "date($1, '$2$3 $4')")
        .replace("DATE '", "'")
        .replaceAll("extract\\(YEAR FROM (\\w+)\\)", "CAST(substr($1, 1, 4) AS INTEGER)")
        .replace("count(o_orderkey)", "count(o_orderkey) AS c_count")
        .replace("(c_custkey, c_count)", "");
  }
}
