package io.dgcc.bench.paper.model;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * dgcc on many cores: some only build graphs, and the rest take each graph's tasks as they become
 * ready.
 */
public record Dataflow(List<Timed> graphs) {
  /** Taking a task, and telling those that wait for it. */
  private static final double TASK_NANOS = 2 * Cores.HAND_OFF_NANOS;

  /**
   * A real graph. Vertices and tasks are numbered so that each follows only lower ones.
   *
   * @param nanos what each vertex took
   * @param tasks the task that each vertex is in
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Timed(double[] nanos, int[][] successors, int[] tasks) {
    double criticalPath() {
      double[] starts = new double[nanos.length];
      double longest = 0;
      for (int vertex = 0; vertex < nanos.length; vertex++) {
        double end = starts[vertex] + nanos[vertex];
        longest = Math.max(longest, end);
        for (int next : successors[vertex]) {
          starts[next] = Math.max(starts[next], end);
        }
      }
      return longest;
    }

    /** When the last task ends, if a free core takes the lowest one that is ready. */
    double makespan(int cores) {
      int count = tasks[tasks.length - 1] + 1;
      double[] lengths = new double[count];
      int[] waiting = new int[count];
      SetMultimap<Integer, Integer> followers = HashMultimap.create();
      for (int vertex = 0; vertex < nanos.length; vertex++) {
        lengths[tasks[vertex]] += nanos[vertex];
        for (int next : successors[vertex]) {
          waiting[tasks[next]] +=
              tasks[next] != tasks[vertex] && followers.put(tasks[vertex], tasks[next]) ? 1 : 0;
        }
      }

      double[] ends = new double[count];
      PriorityQueue<Integer> running =
          new PriorityQueue<>(Comparator.comparingDouble(task -> ends[task]));
      PriorityQueue<Integer> ready = new PriorityQueue<>();
      IntStream.range(0, count).filter(task -> waiting[task] == 0).forEach(ready::add);
      double now = 0;
      while (!ready.isEmpty() || !running.isEmpty()) {
        while (!ready.isEmpty() && running.size() < cores) {
          int task = ready.remove();
          ends[task] = now + lengths[task] + (cores == 1 ? 0 : TASK_NANOS);
          running.add(task);
        }
        int ended = running.remove();
        now = ends[ended];
        followers.get(ended).stream().filter(next -> --waiting[next] == 0).forEach(ready::add);
      }
      return now;
    }
  }

  /** The same graphs, at a speed that gives them this length in all. */
  public Dataflow scaled(double totalNanos) {
    DoubleUnaryOperator scale = Scale.toTotal(vertices().toArray(), totalNanos);
    return new Dataflow(
        graphs.stream()
            .map(
                graph ->
                    new Timed(
                        Arrays.stream(graph.nanos).map(scale).toArray(),
                        graph.successors,
                        graph.tasks))
            .toList());
  }

  public DoubleStream vertices() {
    return graphs.stream().flatMapToDouble(graph -> Arrays.stream(graph.nanos));
  }

  /** Work over the critical path. */
  public double parallelism() {
    return vertices().sum() / graphs.stream().mapToDouble(Timed::criticalPath).sum();
  }

  double makespan(int cores) {
    return graphs.stream().mapToDouble(graph -> graph.makespan(cores)).sum();
  }

  /** The time at the best split of the cores between building and running. One core does both. */
  public double elapsed(double buildNanos, int cores) {
    return IntStream.range(1, cores)
        .mapToDouble(builders -> Math.max(buildNanos / builders, makespan(cores - builders)))
        .min()
        .orElseGet(() -> buildNanos + makespan(1));
  }
}
