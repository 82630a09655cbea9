package io.dgcc.engine.statistics;

import io.dgcc.engine.graph.Graph;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.program.Chopping;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.schema.QualifiedName;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * What the engine has done since it started. The thread that has the engine's turn records; any
 * thread may read, and may see figures that are a few calls old.
 */
public final class Statistics {
  /** The name under which plain statements and the steps of transactions are counted. */
  public static final String STATEMENTS = "(statements)";

  private static final int KEYS_SAMPLED_IN_FULL = 256;
  private static final int KEY_SAMPLE_INTERVAL = 2_003;

  /** The calls of one procedure. Latencies are from a sample, and within an eighth. */
  public record Calls(
      String procedure, long calls, long failures, long p50Nanos, long p99Nanos, long p999Nanos) {}

  /** A conflict key, with an estimate of how often it was written. */
  public record HotKey(String resource, String key, long writes) {}

  /**
   * Totals over all batches.
   *
   * @param ownCalls calls that their callers ran themselves, outside any batch and any transaction
   * @param parallelGraphs graphs whose pieces ran on more than one worker
   * @param reruns graphs that were undone and run serially
   */
  public record Batches(
      long ownCalls,
      long batches,
      long batchedCalls,
      int largestBatch,
      long graphs,
      long parallelGraphs,
      long reruns,
      long pieces,
      long waves,
      int deepestGraph,
      int widestWave,
      long compactions) {}

  private final Tally statements = new Tally();
  private final Map<QualifiedName, Tally> procedures = new ConcurrentHashMap<>();
  private final HotKeys hotKeys = new HotKeys();
  private final Garbage garbage = new Garbage();
  private @Nullable Origin lastOrigin;
  private Tally lastTally = statements;
  private final AtomicInteger keySamplesBeside = new AtomicInteger();
  private long keySamples;
  private int callsToKeySample = 1;

  private long ownCalls;
  private long batches;
  private long batchedCalls;
  private int largestBatch;
  private long graphs;
  private long parallelGraphs;
  private long reruns;
  private long pieces;
  private long waves;
  private int deepestGraph;
  private int widestWave;

  /** Counts a call that has ended, and returns where its latency belongs. */
  public Tally ended(Invocation call, @Nullable Program program) {
    Tally tally = tallyOf(program == null ? null : program.origin());
    tally.calls++;
    if (call.failure() != null) {
      tally.failures++;
    }
    if (program != null && program.writes() && --callsToKeySample <= 0) {
      sampleKeys(call, program.chopping());
    }
    return tally;
  }

  /** {@link #ended}, for a call that ran beside others. Any thread may say. */
  public Tally endedBeside(Invocation call) {
    Program program = call.lastProgram();
    Tally tally =
        program != null && program.origin() instanceof Origin.Routine routine
            ? procedures.computeIfAbsent(routine.name(), name -> new Tally())
            : statements;
    tally.callsBeside.increment();
    if (call.failure() != null) {
      tally.failuresBeside.increment();
    }
    Chopping chopping = program != null && program.writes() ? program.chopping() : null;
    if (chopping != null && keySamplesBeside.get() < KEYS_SAMPLED_IN_FULL) {
      keySamplesBeside.incrementAndGet();
      hotKeys.sample(call, chopping, 1);
    } else if (chopping != null && ThreadLocalRandom.current().nextInt(KEY_SAMPLE_INTERVAL) == 0) {
      hotKeys.sample(call, chopping, KEY_SAMPLE_INTERVAL);
    }
    return tally;
  }

  private void sampleKeys(Invocation call, @Nullable Chopping chopping) {
    int weight = keySamples++ < KEYS_SAMPLED_IN_FULL ? 1 : KEY_SAMPLE_INTERVAL;
    callsToKeySample = keySamples < KEYS_SAMPLED_IN_FULL ? 1 : KEY_SAMPLE_INTERVAL;
    if (chopping != null) {
      hotKeys.sample(call, chopping, weight);
    }
  }

  private Tally tallyOf(@Nullable Origin origin) {
    if (!(origin instanceof Origin.Routine routine)) {
      return statements;
    }
    if (!routine.equals(lastOrigin)) {
      lastOrigin = routine;
      lastTally = procedures.computeIfAbsent(routine.name(), name -> new Tally());
    }
    return lastTally;
  }

  public void ranOwnCall() {
    ownCalls++;
  }

  public void ranBatch(int calls) {
    batches++;
    batchedCalls += calls;
    largestBatch = Math.max(largestBatch, calls);
  }

  public void ranGraph(Graph graph, int workersUsed, boolean undone) {
    graphs++;
    parallelGraphs += workersUsed > 1 ? 1 : 0;
    reruns += undone ? 1 : 0;
    pieces += graph.pieceCount();
    waves += graph.depth();
    deepestGraph = Math.max(deepestGraph, graph.depth());
    widestWave = Math.max(widestWave, graph.widestWave());
  }

  public Garbage garbage() {
    return garbage;
  }

  /** Forgets a procedure that was dropped. */
  public void forget(QualifiedName procedure) {
    procedures.remove(procedure);
    lastOrigin = null;
  }

  public List<Calls> calls() {
    List<Calls> all = new ArrayList<>();
    procedures.forEach((name, tally) -> all.add(summary(name.toString(), tally)));
    all.sort(Comparator.comparing(Calls::procedure));
    all.add(summary(STATEMENTS, statements));
    return all;
  }

  private static Calls summary(String name, Tally tally) {
    Latencies latencies = tally.latencies;
    return new Calls(
        name,
        tally.calls + tally.callsBeside.sum(),
        tally.failures + tally.failuresBeside.sum(),
        latencies.percentileNanos(0.5),
        latencies.percentileNanos(0.99),
        latencies.percentileNanos(0.999));
  }

  public List<HotKey> hottestKeys(int count) {
    return hotKeys.hottest(count);
  }

  public Batches batches() {
    return new Batches(
        ownCalls,
        batches,
        batchedCalls,
        largestBatch,
        graphs,
        parallelGraphs,
        reruns,
        pieces,
        waves,
        deepestGraph,
        widestWave,
        garbage.compactions());
  }
}
