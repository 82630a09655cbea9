package io.dgcc.server.http;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import io.dgcc.engine.expr.Frame;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.server.host.Host;
import io.dgcc.session.monitor.Monitor;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The monitoring tables in Prometheus's text format. Each column of numbers is a metric, and a
 * row's texts are its labels.
 */
final class Metrics {
  /** The columns that only grow. */
  private static final ImmutableSet<String> COUNTERS =
      ImmutableSet.of(
          "CALLS",
          "FAILURES",
          "OWN_CALLS",
          "BATCHES",
          "BATCHED_CALLS",
          "GRAPHS",
          "PARALLEL_GRAPHS",
          "RERUNS",
          "PIECES",
          "COMPACTIONS",
          "RECORDS",
          "SYNCS",
          "CHECKPOINTS");

  private final StringBuilder out = new StringBuilder();

  private Metrics() {}

  static String of(Host host, int avaticaConnections) {
    Metrics metrics = new Metrics();
    for (String name : Monitor.TABLES) {
      SystemTable table =
          requireNonNull(host.database().monitor().table(new QualifiedName(Monitor.SCHEMA, name)));
      List<@Nullable Object[]> rows = table.rows().apply(Frame.detached(0, ZoneOffset.UTC, 0));
      if (name.equals("TRANSACTIONS")) {
        metrics.transactions(table, rows);
      } else {
        metrics.table(table, rows);
      }
    }
    metrics.gauge("server_connections", host.connections());
    metrics.gauge("server_avatica_connections", avaticaConnections);
    return metrics.out.toString();
  }

  /** A series for each transaction would leave Prometheus with millions of them. */
  private void transactions(SystemTable table, List<@Nullable Object[]> rows) {
    int age = Iterables.indexOf(table.columns(), column -> column.name().equals("AGE_MILLIS"));
    gauge("transactions_open", rows.size());
    gauge(
        "transactions_oldest_millis",
        rows.stream().mapToLong(row -> (Long) requireNonNull(row[age])).max().orElse(0));
  }

  private void gauge(String name, long value) {
    out.append("# TYPE dgcc_%1$s gauge\ndgcc_%1$s ".formatted(name)).append(value).append('\n');
  }

  private void table(SystemTable table, List<@Nullable Object[]> rows) {
    Map<String, @Nullable Object[]> series = new LinkedHashMap<>();
    rows.forEach(row -> series.putIfAbsent(labels(table.columns(), row), row));
    for (int i = 0; i < table.columns().size() && !rows.isEmpty(); i++) {
      Column column = table.columns().get(i);
      if (!isLabel(column)) {
        boolean counter = COUNTERS.contains(column.name());
        String prefix = table.name().name() + "_";
        String own =
            (column.name() + "_").startsWith(prefix) ? column.name() : prefix + column.name();
        String name = "dgcc_" + own.toLowerCase(Locale.ROOT) + (counter ? "_total" : "");
        out.append("# TYPE ").append(name).append(counter ? " counter\n" : " gauge\n");
        for (Map.Entry<String, @Nullable Object[]> row : series.entrySet()) {
          out.append(name)
              .append(row.getKey())
              .append(' ')
              .append(number(row.getValue()[i]))
              .append('\n');
        }
      }
    }
  }

  /** The log's error is no label, and counts 1 if there is one. */
  private static boolean isLabel(Column column) {
    return column.type().kind().isText() && !column.name().equals("ERROR");
  }

  private static Object number(@Nullable Object value) {
    return value instanceof Number ? value : value == null || value.equals(false) ? 0 : 1;
  }

  private static String labels(List<Column> columns, @Nullable Object[] row) {
    StringJoiner labels = new StringJoiner(",", "{", "}").setEmptyValue("");
    for (int i = 0; i < row.length; i++) {
      if (isLabel(columns.get(i))) {
        String text =
            String.valueOf(row[i]).replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
        labels.add(columns.get(i).name().toLowerCase(Locale.ROOT) + "=\"" + text + '"');
      }
    }
    return labels.toString();
  }
}
