package io.dgcc.bench.run;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Futures;
import io.dgcc.bench.workload.Request;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * A thread for each caller; each makes a request, and retries it until it commits or is refused.
 */
public final class BlockingClients implements Load {
  private static final long STUCK_NANOS = TimeUnit.SECONDS.toNanos(40);

  private final List<Caller> callers;
  private final Supplier<Supplier<Request>> sources;
  private volatile long deadline;

  /**
   * Each client takes its source of requests on its own thread, so that no two share a cache line.
   */
  public BlockingClients(List<Caller> callers, Supplier<Supplier<Request>> sources) {
    this.callers = callers;
    this.sources = sources;
  }

  @Override
  public Sample run(double seconds) throws SQLException {
    Sample total = new Sample();
    total.elapsedNanos = (long) (seconds * 1e9);
    CountDownLatch start = new CountDownLatch(1);
    List<FutureTask<Sample>> clients = new ArrayList<>();
    for (int i = 0; i < callers.size(); i++) {
      int client = i;
      clients.add(
          new FutureTask<>(
              () -> {
                Supplier<Request> requests = sources.get();
                start.await();
                return serve(callers.get(client), requests);
              }));
      Thread thread = new Thread(clients.get(i), "client-" + i);
      thread.setDaemon(true);
      thread.start();
    }
    deadline = System.nanoTime() + total.elapsedNanos;
    start.countDown();
    for (FutureTask<Sample> client : clients) {
      long patience = deadline + STUCK_NANOS - System.nanoTime();
      total.add(
          requireNonNull(
              Futures.getChecked(client, SQLException.class, patience, TimeUnit.NANOSECONDS)));
    }
    return total;
  }

  private Sample serve(Caller caller, Supplier<Request> requests) throws SQLException {
    Sample sample = new Sample();
    Request request = requests.get();
    long end = deadline;
    long began = System.nanoTime();
    for (long now = began; now < end; ) {
      try {
        sample.valuesRead += caller.call(request).size();
        now = System.nanoTime();
        sample.committed.add(request);
        sample.commits += now < end ? 1 : 0;
        sample.latencyNanos.recordValue(now - began);
      } catch (SQLException e) {
        now = System.nanoTime();
        if (Caller.isConflict(e)) {
          sample.retries++;
          continue;
        } else if (!Caller.isRefusal(e)) {
          throw e;
        }
        sample.refusals++;
      }
      began = now;
      request = requests.get();
    }

    return sample;
  }
}
