package io.dgcc.bench.run;

import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Signature;
import io.dgcc.bench.workload.Workload;
import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/**
 * One thread that makes calls, keeps a window of them unanswered, and reads each answer. It reads
 * the clock and looks for answers once every few calls, so a latency is an upper bound; at a set
 * pace it counts from when a call was due.
 */
public final class Pipeline implements Load {
  private static final int STRIDE = 16;
  private static final long PAUSE_NANOS = 50_000;

  private final Procedure[] procedures;
  private final Signature[] signatures;
  private final Supplier<Request> requests;
  private final Request[] unanswered;
  private final double callsPerSecond;
  private final List<CompletableFuture<CallResult>> answers;
  private final long[] sentNanos;
  private final int mask;
  private long sent;
  private long collected;

  /** The window is rounded down to a power of two. */
  public Pipeline(
      Connection connection,
      Workload workload,
      Supplier<Request> requests,
      int window,
      double callsPerSecond)
      throws SQLException {
    connection.setAutoCommit(true);
    signatures = workload.signatures().toArray(Signature[]::new);
    procedures = new Procedure[signatures.length];
    for (int i = 0; i < procedures.length; i++) {
      procedures[i] = connection.unwrap(DgccConnection.class).procedure(signatures[i].name());
    }
    this.requests = requests;
    this.callsPerSecond = callsPerSecond;
    mask = Integer.highestOneBit(Math.max(window, STRIDE)) - 1;
    answers = new ArrayList<>(Collections.nCopies(mask + 1, null));
    sentNanos = new long[mask + 1];
    unanswered = new Request[mask + 1];
  }

  @Override
  public Sample run(double seconds) throws SQLException {
    Sample sample = new Sample();
    long first = sent;
    long start = System.nanoTime();
    long end = start + (long) (seconds * 1e9);
    for (long now = start; now < end; now = System.nanoTime()) {
      while (collected < sent
          && (sent - collected > mask + 1 - STRIDE
              || answers.get((int) collected & mask).isDone())) {
        collect(sample);
      }
      for (int i = 0; i < STRIDE; i++) {
        long due =
            callsPerSecond == 0 ? now : start + (long) ((sent - first) * 1e9 / callsPerSecond);
        if (due > now) {
          LockSupport.parkNanos(PAUSE_NANOS);
          break;
        }
        send(due);
      }
    }
    while (collected < sent) {
      collect(sample);
    }
    sample.elapsedNanos = System.nanoTime() - start;
    return sample;
  }

  private void send(long nanos) {
    Request request = requests.get();
    int slot = (int) sent++ & mask;
    sentNanos[slot] = nanos;
    unanswered[slot] = request;
    answers.set(slot, procedures[request.procedure()].submit(request.arguments()));
  }

  private void collect(Sample sample) throws SQLException {
    int slot = (int) collected++ & mask;
    Request request = unanswered[slot];
    try {
      CallResult result = answers.set(slot, null).join();
      sample.valuesRead += Caller.read(result, signatures[request.procedure()]).size();
      sample.committed.add(request);
      if (sample.commits++ % STRIDE == 0) {
        sample.latencyNanos.recordValue(System.nanoTime() - sentNanos[slot]);
      }
    } catch (CompletionException e) {
      if (!Caller.isRefusal(e.getCause())) {
        throw new SQLException("A pipelined call failed", e.getCause());
      }
      sample.refusals++;
    }
  }
}
