package io.dgcc.bench.run;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Futures;
import io.dgcc.bench.workload.Request;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** A thread for each caller; each retries a request until it commits or is refused. */
public final class BlockingClients implements Load {
  private static final long STUCK_NANOS = TimeUnit.SECONDS.toNanos(40);

  private final List<Caller> callers;
  private final Request[] requests;
  private final int[] positions;
  private volatile long deadline;

  public BlockingClients(List<Caller> callers, Request[] requests) {
    this.callers = callers;
    this.requests = requests;
    positions = new int[callers.size()];
    Arrays.setAll(positions, i -> requests.length / positions.length * i);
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
                start.await();
                return serve(client);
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

  private Sample serve(int client) throws SQLException {
    Caller caller = callers.get(client);
    Sample sample = new Sample();
    int position = positions[client];
    long end = deadline;
    long began = System.nanoTime();
    for (long now = began; now < end; ) {
      try {
        caller.call(requests[position]);
        now = System.nanoTime();
        sample.committed.add(requests[position]);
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
      }
      began = now;
      position = position + 1 == requests.length ? 0 : position + 1;
    }
    positions[client] = position;
    return sample;
  }
}
