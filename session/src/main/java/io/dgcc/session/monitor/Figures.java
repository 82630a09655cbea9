package io.dgcc.session.monitor;

import com.google.common.base.Joiner;
import com.google.common.graph.Graphs;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.engine.statistics.Statistics;
import io.dgcc.engine.transaction.Transaction;
import io.dgcc.recovery.Persistence;
import io.dgcc.recovery.Status;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the figures from the engine and the files. */
final class Figures implements DatabaseMXBean {
  private static final int HOT_KEYS = 20;

  private final Engine engine;
  volatile @Nullable Persistence durability;
  volatile Supplier<List<Member>> members = List::of;

  Figures(Engine engine) {
    this.engine = engine;
  }

  @Override
  public List<Calls> getCalls() {
    return engine.statistics().calls().stream()
        .map(
            each ->
                new Calls(
                    each.procedure(),
                    each.calls(),
                    each.failures(),
                    ratio(each.p50Nanos(), 1_000),
                    ratio(each.p99Nanos(), 1_000),
                    ratio(each.p999Nanos(), 1_000)))
        .toList();
  }

  @Override
  public Batches getBatches() {
    Statistics.Batches totals = engine.statistics().batches();
    return new Batches(
        totals.ownCalls(),
        totals.batches(),
        totals.batchedCalls(),
        ratio(totals.batchedCalls(), totals.batches()),
        totals.largestBatch(),
        engine.batchLimit(),
        engine.settings().workers());
  }

  @Override
  public Graphs getGraphs() {
    Statistics.Batches totals = engine.statistics().batches();
    return new Graphs(
        totals.graphs(),
        totals.parallelGraphs(),
        totals.reruns(),
        totals.pieces(),
        ratio(totals.waves(), totals.graphs()),
        totals.deepestGraph(),
        ratio(totals.pieces(), totals.waves()),
        totals.widestWave());
  }

  @Override
  public List<HotKey> getHotKeys() {
    return engine.statistics().hottestKeys(HOT_KEYS).stream()
        .map(each -> new HotKey(each.resource(), each.key(), each.writes()))
        .toList();
  }

  @Override
  public List<Transaction> getTransactions() {
    Joiner list = Joiner.on(", ");
    return engine.openTransactions().stream()
        .map(
            open ->
                new Transaction(
                    open.session(),
                    Duration.between(open.began(), Instant.now()).toMillis(),
                    open.undoRecords(),
                    list.join(open.tables()),
                    open.blocks().size(),
                    list.join(open.blocks()),
                    open.snapshot() ? "SNAPSHOT" : "LOCKING"))
        .toList();
  }

  @Override
  public List<TableSize> getTables() {
    List<TableSize> sizes = new ArrayList<>();
    engine
        .catalog()
        .tables()
        .forEach(
            (name, table) ->
                sizes.add(
                    new TableSize(
                        name.schema(), name.name(), table.rowCount(), table.sizeBytes())));
    return sizes;
  }

  @Override
  public Memory getMemory() {
    return new Memory(
        engine.budget().usedBytes(),
        engine.budget().limitBytes(),
        engine.statistics().batches().compactions(),
        engine.versionBytes());
  }

  @Override
  public List<Member> getCluster() {
    return members.get();
  }

  @Override
  public @Nullable Status getLog() {
    Persistence files = durability;
    return files == null ? null : files.status();
  }

  /** The quotient to one decimal place, or 0 if there is nothing to divide by. */
  private static double ratio(long total, long count) {
    return count == 0 ? 0 : Math.round(10.0 * total / count) / 10.0;
  }
}
