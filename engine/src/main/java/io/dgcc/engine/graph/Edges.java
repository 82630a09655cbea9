package io.dgcc.engine.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A graph's edges. The pieces are the first vertices, and the chores are numbered after them. */
final class Edges {
  static final int NONE = -1;

  private final int pieceCount;
  private final List<Chore> chores = new ArrayList<>();
  private final IntList sources;
  private final IntList targets;

  /** For each vertex, the target of its latest edge, plus one. */
  private int[] latest;

  /** For each vertex, the highest {@link Chore.Draw} that it is or follows, by any path; or 0. */
  private int[] draws;

  /** Once {@link #seal}ed, vertex {@code v} has the successors from {@code starts[v]} on. */
  int[] starts = {};

  int[] successors = {};

  Edges(int pieceCount) {
    this.pieceCount = pieceCount;
    sources = new IntList(2 * pieceCount);
    targets = new IntList(2 * pieceCount);
    latest = new int[pieceCount + pieceCount / 4 + 8];
    draws = new int[latest.length];
  }

  int vertexCount() {
    return pieceCount + chores.size();
  }

  Chore chore(int vertex) {
    return chores.get(vertex - pieceCount);
  }

  int add(Chore chore) {
    int vertex = vertexCount();
    if (vertex == latest.length) {
      latest = Arrays.copyOf(latest, 2 * vertex);
      draws = Arrays.copyOf(draws, 2 * vertex);
    }
    draws[vertex] = chore instanceof Chore.Draw ? vertex : 0;
    chores.add(chore);
    return vertex;
  }

  /** Has one vertex follow another, unless that is itself or {@link #NONE}. */
  void add(int source, int target) {
    if (source != NONE && source != target && latest[source] != target + 1) {
      latest[source] = target + 1;
      draws[target] = Math.max(draws[target], draws[source]);
      sources.add(source);
      targets.add(target);
    }
  }

  boolean isFollowed(int vertex) {
    return latest[vertex] != 0;
  }

  /** Whether a draw can be made to follow a vertex with no cycle. */
  boolean mayPrecede(int vertex, int draw) {
    return vertex == NONE || draws[vertex] < draw;
  }

  void seal() {
    starts = new int[vertexCount() + 2];
    for (int edge = 0; edge < sources.size; edge++) {
      starts[sources.items[edge] + 2]++;
    }
    for (int vertex = 2; vertex < starts.length; vertex++) {
      starts[vertex] += starts[vertex - 1];
    }
    successors = new int[sources.size];
    for (int edge = 0; edge < sources.size; edge++) {
      successors[starts[sources.items[edge] + 1]++] = targets.items[edge];
    }
  }
}
