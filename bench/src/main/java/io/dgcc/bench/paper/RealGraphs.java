package io.dgcc.bench.paper;

import io.dgcc.engine.graph.PieceGraph;
import io.dgcc.engine.graph.WaveRun;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.schedule.EngineSettings;
import io.dgcc.storage.error.DbException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs and commits batches on this thread as the engine would, which must stand still. */
final class RealGraphs {
  private final Workbench bench =
      new Workbench(0, Long.MAX_VALUE, EngineSettings.defaults().compileAfter());
  private int pieces;

  /** One call at a time, with no graph. */
  void runSerially(List<? extends Invocation> calls) {
    for (Invocation call : calls) {
      call.reset();
      int mark = bench.rows().mark();
      try {
        call.run(bench.frame(bench.rows(), call, call.firstValues(), call.program().slotCount()));
      } catch (DbException failure) {
        bench.rows().undo(mark, bench.rows().mark());
        call.fail(failure);
      }
    }
    bench.rows().commit();
  }

  /** Returns the share of the time that went to building the graph. */
  double runAsGraph(List<? extends Invocation> calls) {
    long start = System.nanoTime();
    PieceGraph graph = build(calls);
    long built = System.nanoTime();
    end(calls, start(graph).lead(0, () -> true));
    return (double) (built - start) / (System.nanoTime() - start);
  }

  /** Returns the nanoseconds of each piece, wave by wave; or none, if the graph was given up. */
  List<double[]> timePieces(List<? extends Invocation> calls) {
    PieceGraph graph = build(calls);
    long[] nanos = new long[graph.pieceCount()];
    boolean ran = start(graph).leadTimed(0, nanos);
    end(calls, ran);
    List<double[]> waves = new ArrayList<>();
    for (int wave = 1, start = 0; ran && wave <= graph.depth(); start += graph.width(wave++)) {
      waves.add(Arrays.stream(nanos, start, start + graph.width(wave)).asDoubleStream().toArray());
    }
    return waves;
  }

  private PieceGraph build(List<? extends Invocation> calls) {
    PieceGraph graph = new PieceGraph(calls, pieces + pieces / 8);
    pieces = graph.pieceCount();
    return graph;
  }

  private WaveRun start(PieceGraph graph) {
    return new WaveRun(graph, new Workbench[] {bench}, Integer.MAX_VALUE);
  }

  private void end(List<? extends Invocation> calls, boolean ran) {
    if (ran) {
      bench.rows().commit();
    } else {
      runSerially(calls);
    }
  }
}
