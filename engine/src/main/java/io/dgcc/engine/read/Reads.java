package io.dgcc.engine.read;

import io.dgcc.engine.commit.Committer;
import io.dgcc.engine.commit.Turn;
import io.dgcc.engine.expr.IdleCores;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.statistics.Statistics;
import io.dgcc.storage.version.Pin;
import io.dgcc.storage.version.Versions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** What all of one database's readers share. */
public final class Reads {
  private static final long QUIET_NANOS = 1_000_000;

  final Versions versions;
  final Turn turn;
  final Committer committer;
  final Statistics statistics;
  final Supplier<Workbench> benches;
  final Executor streamers;
  final IdleCores cores;
  final Set<RowStream> streams = ConcurrentHashMap.newKeySet();

  private volatile long lastStamp;
  private volatile long lastStampNanos;

  /**
   * Makes the shared part. Large results are computed, and long queries helped, on the threads of
   * {@code streamers}.
   */
  public Reads(
      Versions versions,
      Turn turn,
      Committer committer,
      Statistics statistics,
      Supplier<Workbench> benches,
      Executor streamers,
      int coreCount) {
    this.versions = versions;
    this.turn = turn;
    this.committer = committer;
    this.statistics = statistics;
    this.benches = benches;
    this.streamers = streamers;
    this.cores = new IdleCores(coreCount, streamers, this::isWriting);
  }

  /** Whether a batch runs, or anything has been committed of late. */
  private boolean isWriting() {
    long stamp = versions.committed();
    if (stamp != lastStamp) {
      lastStamp = stamp;
      lastStampNanos = System.nanoTime();
    }
    return turn.isWanted() || System.nanoTime() - lastStampNanos < QUIET_NANOS;
  }

  /** An open snapshot. */
  public record Lasting(long session, Instant began) {}

  /** The snapshots that are open, but for those of statements that have only just begun. */
  public List<Lasting> lasting() {
    List<Lasting> lasting = new ArrayList<>();
    for (Pin pin : versions.openPins()) {
      long beganMillis = pin.owner() instanceof Reading reading ? reading.beganMillis() : 0;
      if (beganMillis != 0) {
        lasting.add(
            new Lasting(((Reading) pin.owner()).session(), Instant.ofEpochMilli(beganMillis)));
      }
    }
    return lasting;
  }

  /** The newest durable snapshot, for the engine's own use. The caller must close it soon. */
  public Reading glimpse() {
    Reading reading = new Reading(this, 0);
    reading.open(null);
    return reading;
  }

  /** Ends the streams of every connection. */
  public void close() {
    streams.forEach(RowStream::close);
  }
}
