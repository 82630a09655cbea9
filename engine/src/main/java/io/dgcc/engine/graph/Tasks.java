package io.dgcc.engine.graph;

import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;

/**
 * A graph's vertices in the order of their urgency, cut into the runs that workers take.
 *
 * <p>A wave is the vertices that have equally long paths after them, so its members are
 * independent, and the first wave starts the critical path. A task is a stretch of one wave, or a
 * few small waves, that is worth the cache lines which pass between cores when it is taken. A task
 * follows only tasks with lower numbers.
 */
final class Tasks {
  /**
   * The least length of a task, times the workers: among many, a short critical path counts more.
   */
  private static final int SHARED_NANOS = 8_000;

  private static final int SHORTEST_NANOS = 1_000;
  private static final int LONGEST_NANOS = 30_000;
  private static final int CHORE_NANOS = 50;

  /** A wave, or a small batch, is cut finely enough for each worker to get this many tasks. */
  private static final int SHARES = 4;

  final int[] order;
  int depth;
  int widestWave;

  /** Task {@code t} has the vertices from {@code order[starts[t]]} on. */
  final int[] starts;

  int count;

  /** Task {@code t} has the successors from {@code successorStarts[t]} on. */
  final int[] successorStarts;

  final IntList successors;

  /** How many tasks each follows. One more than the last is the end, which follows the sinks. */
  final int[] predecessors;

  Tasks(Pieces pieces, Edges edges, int workers) {
    order = new int[edges.vertexCount()];
    int[] waveEnds = sortByWave(edges);
    starts = new int[order.length + 2];
    cut(pieces, waveEnds, workers);
    successorStarts = new int[count + 1];
    successors = new IntList(2 * count);
    predecessors = new int[count + 1];
    connect(edges);
  }

  private int[] sortByWave(Edges edges) {
    int[] heights = heights(edges);
    int[] waveEnds = new int[depth + 1];
    for (int height : heights) {
      widestWave = Math.max(widestWave, ++waveEnds[depth - height + 1]);
    }
    for (int wave = 1; wave <= depth; wave++) {
      waveEnds[wave] += waveEnds[wave - 1];
    }
    for (int vertex = 0; vertex < heights.length; vertex++) {
      order[waveEnds[depth - heights[vertex]]++] = vertex;
    }
    return waveEnds;
  }

  /** For each vertex, how many vertices the longest path from it has. */
  private int[] heights(Edges edges) {
    int[] waiting = new int[order.length];
    for (int successor : edges.successors) {
      waiting[successor]++;
    }
    int sorted = 0;
    for (int vertex = 0; vertex < order.length; vertex++) {
      if (waiting[vertex] == 0) {
        order[sorted++] = vertex;
      }
    }
    for (int next = 0; next < sorted; next++) {
      for (int edge = edges.starts[order[next]]; edge < edges.starts[order[next] + 1]; edge++) {
        if (--waiting[edges.successors[edge]] == 0) {
          order[sorted++] = edges.successors[edge];
        }
      }
    }
    checkState(sorted == order.length, "A dependency graph has a cycle");

    int[] heights = waiting;
    for (int next = sorted - 1; next >= 0; next--) {
      int height = 0;
      for (int edge = edges.starts[order[next]]; edge < edges.starts[order[next] + 1]; edge++) {
        height = Math.max(height, heights[edges.successors[edge]]);
      }
      heights[order[next]] = height + 1;
      depth = Math.max(depth, height + 1);
    }
    return heights;
  }

  private void cut(Pieces pieces, int[] waveEnds, int workers) {
    long[] before = new long[order.length + 1];
    for (int rank = 0; rank < order.length; rank++) {
      before[rank + 1] =
          before[rank] + (order[rank] < pieces.size ? pieces.nanos[order[rank]] : CHORE_NANOS);
    }
    long total = before[order.length];
    long shortest =
        Math.min(
            Math.max(SHORTEST_NANOS, SHARED_NANOS / workers),
            total / ((long) SHARES * SHARES * workers));

    for (int wave = 0, rank = 0; wave < depth; wave++) {
      long waveNanos = before[waveEnds[wave]] - before[rank];
      long enough =
          Math.max(shortest, Math.min(LONGEST_NANOS, waveNanos / ((long) SHARES * workers)));
      for (; rank < waveEnds[wave]; rank++) {
        long taken = before[rank] - before[starts[count]];
        long next = before[rank + 1] - before[rank];
        // A task that reaches into a wide wave would hold up all that its first wave holds up.
        boolean startsWideWave = wave > 0 && rank == waveEnds[wave - 1] && waveNanos >= shortest;
        if (rank > starts[count] && (taken + next / 2 >= enough || startsWideWave)) {
          starts[++count] = rank;
        }
      }
    }
    starts[++count] = order.length;
  }

  private void connect(Edges edges) {
    int[] taskOf = new int[order.length];
    for (int task = 0; task < count; task++) {
      for (int rank = starts[task]; rank < starts[task + 1]; rank++) {
        taskOf[order[rank]] = task;
      }
    }

    int[] lastFollowed = new int[count];
    Arrays.fill(lastFollowed, -1);
    for (int task = 0; task < count; task++) {
      for (int rank = starts[task]; rank < starts[task + 1]; rank++) {
        for (int edge = edges.starts[order[rank]]; edge < edges.starts[order[rank] + 1]; edge++) {
          int next = taskOf[edges.successors[edge]];
          if (next != task && lastFollowed[next] != task) {
            lastFollowed[next] = task;
            follow(next);
          }
        }
      }
      if (successors.size == successorStarts[task]) {
        follow(count);
      }
      successorStarts[task + 1] = successors.size;
    }
  }

  private void follow(int task) {
    successors.add(task);
    predecessors[task]++;
  }
}
