package io.dgcc.session.monitor;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.recovery.Persistence;
import io.dgcc.recovery.Status;
import io.dgcc.storage.schema.QualifiedName;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The monitoring of one database. */
public final class Monitor implements AutoCloseable {
  public static final String SCHEMA = "SYS";

  /** The names of the tables in {@link #SCHEMA}. */
  public static final ImmutableList<String> TABLES =
      ImmutableList.of(
          "BATCHES",
          "CALLS",
          "CLUSTER",
          "GRAPHS",
          "HOT_KEYS",
          "LOG",
          "MEMORY",
          "TABLES",
          "TRANSACTIONS");

  private final Figures figures;
  private final Registration registration;

  public Monitor(Engine engine) {
    figures = new Figures(engine);
    registration = new Registration(figures);
  }

  /** Shows the database over JMX, once it is open. */
  public void start(String url, @Nullable Persistence durability, Supplier<List<Member>> cluster) {
    figures.members = cluster;
    figures.durability = durability;
    registration.start(url);
  }

  /** The table of this name, or null if there is none. */
  public @Nullable SystemTable table(QualifiedName name) {
    if (!name.schema().equals(SCHEMA)) {
      return null;
    }
    return switch (name.name()) {
      case "BATCHES" ->
          RecordTable.of(name, DatabaseMXBean.Batches.class, () -> List.of(figures.getBatches()));
      case "CALLS" -> RecordTable.of(name, DatabaseMXBean.Calls.class, figures::getCalls);
      case "CLUSTER" -> RecordTable.of(name, Member.class, figures::getCluster);
      case "GRAPHS" ->
          RecordTable.of(name, DatabaseMXBean.Graphs.class, () -> List.of(figures.getGraphs()));
      case "HOT_KEYS" -> RecordTable.of(name, DatabaseMXBean.HotKey.class, figures::getHotKeys);
      case "LOG" ->
          RecordTable.of(name, Status.class, () -> Stream.ofNullable(figures.getLog()).toList());
      case "MEMORY" ->
          RecordTable.of(name, DatabaseMXBean.Memory.class, () -> List.of(figures.getMemory()));
      case "TABLES" -> RecordTable.of(name, DatabaseMXBean.TableSize.class, figures::getTables);
      case "TRANSACTIONS" ->
          RecordTable.of(name, DatabaseMXBean.Transaction.class, figures::getTransactions);
      default -> null;
    };
  }

  @Override
  public void close() {
    registration.close();
  }
}
