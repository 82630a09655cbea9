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
 * Measures points in one JVM, and checks the data afterwards. At each point the protocols take
 * turns, each on a database of its own. dgcc runs every batch as a graph, and is called through its
 * driver.
 *
 * @param queued the requests that wait or run at any time, under every protocol
 */
public record Sweep(
    List<Protocol> baselines, Subject subject, List<Point> points, Timing timing, int queued)
    implements Jvm.Task<Map<Point, List<Figures>>> {
  private static final int BATCHES_IN_FLIGHT = 4;

  /** The protocols' names, in the order of each point's figures. */
  public List<String> labels() {
    return Stream.concat(Stream.of("dgcc"), baselines.stream().map(Protocol::toString)).toList();
  }

  @Override
  public Map<Point, List<Figures>> call() throws SQLException {
    Map<Point, List<Figures>> results = new HashMap<>();
    for (Point point : points) {
      List<Figures> figures = measure(point);
      System.err.printf(
          Locale.ROOT,
          "  %-18s %8s  %s%n",
          point.figure().name(),
          point.x(),
          figures.stream().map(each -> Markdown.number(each.rate()) + "/s").toList());
      results.put(point, figures);
    }
    return results;
  }

  private List<Figures> measure(Point point) throws SQLException {
    Workload workload = point.workload();
    Subject graphs =
        subject.with(
            ";execution=graph;latencyTarget=0;workers=%s;maxBatch=%s"
                .formatted(point.threads(), point.batch()));
    List<Rig> rigs = new ArrayList<>(List.of(new Rig(graphs, workload)));
    int window = Math.max(queued, BATCHES_IN_FLIGHT * point.batch());
    List<Load> loads =
        new ArrayList<>(List.of(rigs.get(0).load(workload, Trial.PIPELINED, window)));
    for (Protocol protocol : baselines) {
      Rig rig = new Rig(subject.with(";workers=" + point.threads()), workload);
      rigs.add(rig);
      Database database = rig.connection(0).unwrap(Database.class);
      loads.add(
          rig.tallied(
              workload,
              new Baseline(
                  protocol,
                  database,
                  workload,
                  () -> rig.requests(workload),
                  point.threads(),
                  queued)));
    }
    // Each database generates its own code.
    for (Load load : loads) {
      timing.warm(load);
    }
    List<Figures> figures = timing.measureInTurns(loads);
    for (Rig rig : rigs) {
      rig.check(workload);
      rig.close();
    }
    return figures;
  }
}
