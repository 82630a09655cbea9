package io.dgcc.engine.graph;

import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Invocation;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The dependency graph of one batch. One thread builds it, and it is run once.
 *
 * <p>A vertex is a piece, a whole call, or a {@link Chore} of the graph's own. It follows:
 *
 * <ul>
 *   <li>by order edges, each earlier piece of any call with a conflicting key;
 *   <li>by logic edges, each piece of its call that may have set a variable that it reads;
 *   <li>by a check edge, its call's check piece.
 * </ul>
 *
 * So any order that respects the edges equals running the calls in order. {@link Binder} makes the
 * pieces, {@link Connector} the edges, {@link Tasks} what workers take, and {@link GraphRun} runs
 * it.
 */
public final class Graph {
  /** How finely calls are cut. */
  public enum Grain {
    CALLS,
    PIECES,
    /** Into pieces if those are long enough to pay, for the number of workers. */
    MEASURED
  }

  /** Says whether a call is going to pass the checks that were moved first. It may be wrong. */
  public interface Forecaster {
    boolean passes(Invocation call, Action checks);
  }

  /**
   * What a builder needs to know beside the calls.
   *
   * @param readsLate whether a wide read-only call may run last, on older versions
   */
  public record Options(
      Grain grain, int workers, int compileAfter, boolean readsLate, Forecaster forecaster) {}

  /** Builds graphs on one thread. Between them it keeps only numbers, and so no table alive. */
  public static final class Builder {
    private final DominatingSets sets = new DominatingSets();
    private int piecesPerCall = 1;
    private int keysPerCall = 1;

    /** The graph of calls whose programs all have a {@link Program#chopping}. */
    public Graph build(List<? extends Invocation> calls, Options options) {
      Pieces pieces = new Pieces(calls, calls.size() * piecesPerCall, calls.size() * keysPerCall);
      Binder binder = new Binder(pieces, options);
      for (int call = 0; call < calls.size(); call++) {
        binder.bind(call);
      }
      piecesPerCall = Math.min(pieces.size / calls.size() + 1, MOST_EXPECTED);
      keysPerCall = Math.min(pieces.keys.size() / calls.size() + 1, MOST_EXPECTED);

      try {
        return new Graph(pieces, new Connector(pieces, sets, options.readsLate), options.workers);
      } finally {
        sets.clear();
      }
    }
  }

  private static final int MOST_EXPECTED = 64;

  final Pieces pieces;
  final Edges edges;
  final Additions additions;
  final Tasks tasks;

  /** The column sets that the late readers read. */
  final Map<Table, Long> readLate;

  private Graph(Pieces pieces, Connector connector, int workers) {
    connector.connect();
    this.pieces = pieces;
    edges = connector.edges;
    additions = connector.additions;
    readLate = connector.readLate;
    tasks = new Tasks(pieces, edges, workers);
  }

  /** Whether any call runs last, on older versions. Those know nothing of open transactions. */
  public boolean readsLate() {
    return !readLate.isEmpty();
  }

  public int pieceCount() {
    return pieces.size;
  }

  /** The number of waves, which is the number of vertices on the longest path. */
  public int depth() {
    return tasks.depth;
  }

  public int widestWave() {
    return tasks.widestWave;
  }

  /** The vertices in the order in which {@link GraphRun#leadTimed} runs them, task by task. */
  public List<int[]> tasks() {
    return IntStream.range(0, tasks.count)
        .mapToObj(
            task -> Arrays.copyOfRange(tasks.order, tasks.starts[task], tasks.starts[task + 1]))
        .toList();
  }

  /** The vertices that directly follow one. */
  public int[] successors(int vertex) {
    return Arrays.copyOfRange(edges.successors, edges.starts[vertex], edges.starts[vertex + 1]);
  }
}
