package io.dgcc.bench.paper;

import io.dgcc.bench.paper.protocol.Baseline;
import io.dgcc.bench.paper.protocol.Protocol;
import io.dgcc.bench.run.Figures;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Timing;
import io.dgcc.bench.run.Trial;
import io.dgcc.bench.workload.Workload;
import io.dgcc.session.Database;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Measures points that share their tables in one JVM, and checks the data afterwards. At each point
 * the protocols take turns, each on a database of its own. dgcc runs every batch as a graph, and is
 * called through its driver.
 *
 * @param queued the requests that wait or run at any time, under every protocol
 */
public record Sweep(
    List<Protocol> baselines, Subject subject, List<Point> points, Timing timing, int queued)
    implements Jvm.Task<Map<Point, List<Figures>>> {
  private static final int BATCHES_IN_FLIGHT = 4;

  /** Enough to conflict, and few enough to leave the JIT compiler some time. */
  private static final int WARMING_THREADS = 2;

  /** The protocols' names, in the order of each point's figures. */
  public List<String> labels() {
    return Stream.concat(Stream.of("dgcc"), baselines.stream().map(Protocol::toString)).toList();
  }

  @Override
  public Map<Point, List<Figures>> call() throws SQLException {
    Workload tables = points.get(0).workload();
    int mostThreads = points.stream().mapToInt(Point::threads).reduce(WARMING_THREADS, Math::max);
    List<Rig> theirs = new ArrayList<>();
    for (Protocol protocol : baselines) {
      Rig rig = new Rig(subject.with(";workers=" + mostThreads), tables);
      theirs.add(rig);
      timing.warm(baseline(protocol, rig, tables, WARMING_THREADS));
    }
    Map<Point, List<Figures>> results = new HashMap<>();
    for (Subject graphs : points.stream().map(this::graphs).distinct().toList()) {
      try (Rig ours = new Rig(graphs, tables)) {
        List<Point> alike = points.stream().filter(point -> graphs(point).equals(graphs)).toList();
        timing.warm(pipeline(ours, alike.get(0)));
        for (Point point : alike) {
          results.put(point, measure(point, ours, theirs));
        }
        ours.check(tables);
      }
    }
    for (Rig rig : theirs) {
      rig.check(tables);
      rig.close();
    }
    return results;
  }

  private Subject graphs(Point point) {
    return subject.with(
        ";execution=graph;latencyTarget=0;workers=%s;maxBatch=%s"
            .formatted(point.threads(), point.batch()));
  }

  private Load pipeline(Rig rig, Point point) throws SQLException {
    return rig.load(
        point.workload(), Trial.PIPELINED, Math.max(queued, BATCHES_IN_FLIGHT * point.batch()));
  }

  private Load baseline(Protocol protocol, Rig rig, Workload workload, int threads)
      throws SQLException {
    Database database = rig.connection(0).unwrap(Database.class);
    return rig.tallied(
        workload,
        new Baseline(protocol, database, workload, rig.requests(workload), threads, queued));
  }

  private List<Figures> measure(Point point, Rig ours, List<Rig> theirs) throws SQLException {
    List<Load> loads = new ArrayList<>(List.of(pipeline(ours, point)));
    for (int i = 0; i < baselines.size(); i++) {
      loads.add(baseline(baselines.get(i), theirs.get(i), point.workload(), point.threads()));
    }
    for (Load load : loads) {
      timing.settle(load);
    }
    List<Figures> figures = timing.measureInTurns(loads);
    System.err.printf(
        Locale.ROOT,
        "  %-18s %8s  %s%n",
        point.figure().name(),
        point.x(),
        figures.stream().map(each -> Markdown.number(each.rate()) + "/s").toList());
    return figures;
  }
}
