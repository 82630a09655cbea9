package io.dgcc.testsuite.paper;

import io.dgcc.driver.database.Database;
import io.dgcc.testsuite.bench.run.Figures;
import io.dgcc.testsuite.bench.run.Jvm;
import io.dgcc.testsuite.bench.run.Load;
import io.dgcc.testsuite.bench.run.Rig;
import io.dgcc.testsuite.bench.run.Subject;
import io.dgcc.testsuite.bench.run.Timing;
import io.dgcc.testsuite.bench.run.Trial;
import io.dgcc.testsuite.bench.workload.Workload;
import io.dgcc.testsuite.paper.protocol.Baseline;
import io.dgcc.testsuite.paper.protocol.Protocol;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Measures points under one protocol in one JVM, and checks the data afterwards.
 *
 * @param baseline null for dgcc, which runs every batch as a graph and is called through its driver
 * @param queued the requests that wait or run at any time, under every protocol
 */
public record Sweep(
    @Nullable Protocol baseline, Subject subject, List<Point> points, Timing timing, int queued)
    implements Jvm.Task<Map<Point, Figures>> {
  private static final int BATCHES_IN_FLIGHT = 4;

  /** The points that agree in these share a database. */
  private record Tables(String script, String settings) {}

  public String label() {
    return baseline == null ? "dgcc" : baseline.toString();
  }

  @Override
  public Map<Point, Figures> call() throws SQLException {
    Map<Point, Figures> results = new HashMap<>();
    Set<String> warm = new HashSet<>();
    Map<Tables, List<Point>> groups =
        points.stream()
            .collect(
                Collectors.groupingBy(
                    point -> new Tables(point.workload().script(), settings(point)),
                    LinkedHashMap::new,
                    Collectors.toList()));
    for (Map.Entry<Tables, List<Point>> group : groups.entrySet()) {
      Workload first = group.getValue().get(0).workload();
      try (Rig rig = new Rig(subject.with(group.getKey().settings()), first)) {
        for (Point point : group.getValue()) {
          Load load = load(rig, point);
          timing.warm(load, warm.add(first.script()));
          Figures figures = timing.measure(load);
          System.err.printf(
              Locale.ROOT,
              "  %-4s %-18s %8s %,12.0f/s%n",
              label(),
              point.figure().name(),
              point.x(),
              figures.rate());
          results.put(point, figures);
        }
        rig.check(first);
      }
    }
    return results;
  }

  private String settings(Point point) {
    return baseline == null
        ? ";execution=graph;latencyTarget=0;workers="
            + point.threads()
            + ";maxBatch="
            + point.batch()
        : ";workers=" + points.stream().mapToInt(Point::threads).max().orElseThrow();
  }

  private Load load(Rig rig, Point point) throws SQLException {
    Workload workload = point.workload();
    if (baseline == null) {
      return rig.load(
          workload,
          workload.requests(),
          Trial.PIPELINED,
          Math.max(queued, BATCHES_IN_FLIGHT * point.batch()));
    }
    return rig.tallied(
        new Baseline(
            baseline,
            rig.connection(0).unwrap(Database.class),
            workload,
            workload.requests(),
            point.threads(),
            queued));
  }
}
