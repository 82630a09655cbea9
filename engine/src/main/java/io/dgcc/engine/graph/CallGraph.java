package io.dgcc.engine.graph;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.program.BoundKeys;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.KeyBinder;
import io.dgcc.engine.program.Workbench;
import java.util.List;

/**
 * A dependency graph whose vertices are whole calls. It costs far less to build and run than a
 * {@link PieceGraph}, but finds no parallelism inside a call.
 *
 * <p>A vertex is one call, or a run of small ones. Vertices start in batch order, and none starts
 * while one {@link #WINDOW} places before it is unfinished, so only the edges within that distance
 * are kept.
 */
public final class CallGraph implements Graph {
  static final int WINDOW = Integer.SIZE;

  /** A vertex must be worth the cache line that passes between cores when it is taken. */
  private static final int KEYS_PER_VERTEX = 48;

  final List<? extends Invocation> calls;
  final BoundKeys keys;

  /** Call {@code c} has the keys from {@code keyStarts[c]} up to {@code keyStarts[c + 1]}. */
  final int[] keyStarts;

  /** Vertex {@code v} has the calls from {@code callStarts[v]} up to {@code callStarts[v + 1]}. */
  final int[] callStarts;

  /** For each vertex {@code v}, bit {@code d} is set if it must follow vertex {@code v - d}. */
  final int[] edges;

  final int vertexCount;
  private int depth;
  private int widestWave;

  /** Builds the graph of calls whose programs all have a {@link Program#chopping}. */
  public CallGraph(List<? extends Invocation> calls, int expectedKeys, int compileAfter) {
    this.calls = calls;
    keys = new BoundKeys(expectedKeys);
    keyStarts = new int[calls.size() + 1];
    KeyBinder binder = new KeyBinder(keys, compileAfter);
    for (int call = 0; call < calls.size(); call++) {
      Invocation invocation = calls.get(call);

      binder.bind(invocation, requireNonNull(invocation.program().chopping()));
      keyStarts[call + 1] = keys.size();
    }
    callStarts = new int[calls.size() + 1];
    vertexCount = group();
    edges = new int[vertexCount];
    connect();
    measure();
  }

  private int group() {
    // A small batch is cut finer, so that it still has something to share.
    int enough = Math.min(KEYS_PER_VERTEX, calls.size() / 4);
    int count = 0;
    for (int call = 1; call < calls.size(); call++) {
      int first = callStarts[count];
      if (keyStarts[call] - keyStarts[first] >= enough
          || keyStarts[call + 1] - keyStarts[call] >= enough
          || call - first >= enough) {
        callStarts[++count] = call;
      }
    }
    callStarts[++count] = calls.size();
    return count;
  }

  private void connect() {
    RecentUses uses = new RecentUses(keys);
    for (int vertex = 0; vertex < vertexCount; vertex++) {
      int conflicts = 0;
      for (int key = firstKey(vertex), end = firstKey(vertex + 1); key < end; key++) {
        conflicts |= uses.use(key, vertex);
      }
      edges[vertex] = conflicts & ~1;
    }
  }

  private void measure() {
    int[] waves = new int[vertexCount];
    int[] widths = new int[vertexCount + 1];
    int settled = 0;
    for (int vertex = 0; vertex < vertexCount; vertex++) {
      settled = vertex < WINDOW ? 0 : Math.max(settled, waves[vertex - WINDOW]);
      int after = settled;
      for (int left = edges[vertex]; left != 0; left &= left - 1) {
        after = Math.max(after, waves[vertex - Integer.numberOfTrailingZeros(left)]);
      }
      waves[vertex] = after + 1;
      depth = Math.max(depth, after + 1);
      widestWave = Math.max(widestWave, ++widths[after + 1]);
    }
  }

  int firstKey(int vertex) {
    return keyStarts[callStarts[vertex]];
  }

  public int keyCount() {
    return keys.size();
  }

  @Override
  public Run start(Workbench[] benches, boolean sharesAll) {
    return new CallRun(this, benches);
  }

  @Override
  public int pieceCount() {
    return vertexCount;
  }

  @Override
  public int depth() {
    return depth;
  }

  @Override
  public int widestWave() {
    return widestWave;
  }
}
