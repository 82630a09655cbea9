package io.dgcc.bench.paper;

import com.google.common.math.Quantiles;
import io.dgcc.bench.paper.protocol.DirectCall;
import io.dgcc.bench.paper.protocol.DirectCalls;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Sample;
import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Workload;
import io.dgcc.session.Database;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.table.Catalog;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Gives batches of calls to a runner on this thread, while the engine stands still. Only the runner
 * is timed, and every batch counts as the median one, which leaves out the collector's pauses.
 */
final class Batches implements Load {
  static final int CALLS = 1_000;

  private final Database database;
  private final DirectCalls source;
  private final Supplier<Request> requests;
  private final BiConsumer<Catalog, List<DirectCall>> runner;

  private Batches(Rig rig, Workload workload, BiConsumer<Catalog, List<DirectCall>> runner)
      throws SQLException {
    database = rig.connection(0).unwrap(Database.class);
    source = new DirectCalls(database, workload);
    requests = rig.requests(workload);
    this.runner = runner;
  }

  /** A load whose commits the rig will expect. */
  static Load of(Rig rig, Workload workload, BiConsumer<Catalog, List<DirectCall>> runner)
      throws SQLException {
    return rig.tallied(workload, new Batches(rig, workload, runner));
  }

  @Override
  public Sample run(double seconds) {
    return database.engine().pause(boundary -> run(boundary.catalog(), seconds));
  }

  private Sample run(Catalog catalog, double seconds) {
    Sample sample = new Sample();
    List<Long> nanos = new ArrayList<>();
    long end = System.nanoTime() + (long) (seconds * 1e9);
    do {
      List<DirectCall> calls =
          Stream.generate(() -> source.call(catalog, requests.get())).limit(CALLS).toList();
      long start = System.nanoTime();
      runner.accept(catalog, calls);
      nanos.add(System.nanoTime() - start);
      calls.forEach(call -> count(call, sample));
    } while (System.nanoTime() < end);
    sample.elapsedNanos = (long) (Quantiles.median().compute(nanos) * nanos.size());
    return sample;
  }

  private static void count(DirectCall call, Sample sample) {
    DbException failure = call.failure();
    if (failure == null) {
      sample.commits++;
      sample.committed.add(call.request());
    } else if (failure.sqlState().equals(Workload.REFUSAL)) {
      sample.refusals++;
    } else {
      throw new IllegalStateException("A call failed", failure);
    }
  }
}
