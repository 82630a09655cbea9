package io.dgcc.session.monitor;

import io.dgcc.recovery.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A database's figures. Each attribute is also a system table, with a column for each field. */
public interface DatabaseMXBean {
  /** The calls of one procedure, or of all plain statements. */
  record Calls(
      String name,
      long calls,
      long failures,
      double p50Micros,
      double p99Micros,
      double p999Micros) {}

  /**
   * The sizes of the batches.
   *
   * @param ownCalls calls that their callers ran themselves, outside any batch
   */
  record Batches(
      long ownCalls,
      long batches,
      long batchedCalls,
      double meanSize,
      int largestSize,
      int batchLimit,
      int workers) {}

  /** The shapes of the graphs. Depth counts waves, and width the pieces in a wave. */
  record Graphs(
      long graphs,
      long parallelGraphs,
      long reruns,
      long pieces,
      double meanDepth,
      int largestDepth,
      double meanWidth,
      int largestWidth) {}

  /** A conflict key, with an estimate of how often it was written. */
  record HotKey(String resource, String keyValues, long writes) {}

  /**
   * An open transaction or snapshot, with the tables in which it holds keys and the sessions that
   * wait for it.
   */
  record Transaction(
      long sessionId,
      long ageMillis,
      int undoRecords,
      String heldTables,
      int blocked,
      String blockedSessions,
      String kind) {}

  /** The memory that a table's rows and indexes take. */
  record TableSize(String tableSchema, String tableName, long rowCount, long sizeBytes) {}

  /** The memory that the whole database takes. */
  record Memory(long usedBytes, long limitBytes, long compactions, long versionBytes) {}

  List<Calls> getCalls();

  Batches getBatches();

  Graphs getGraphs();

  List<HotKey> getHotKeys();

  List<Transaction> getTransactions();

  List<TableSize> getTables();

  Memory getMemory();

  /** The members, or none for a database that is not in a cluster. */
  List<Member> getCluster();

  /** The log and the checkpoints, or null for a database that is in memory alone. */
  @Nullable Status getLog();
}
