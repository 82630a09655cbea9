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

/**
 * One thread that keeps a window of calls unanswered. It reads the clock and collects answers once
 * every few calls, so a latency is an upper bound; at a set pace it counts from when a call was
 * due.
 */
public final class Pipeline implements Load {
  private static final int STRIDE = 16;
  private static final long PAUSE_NANOS = 50_000;

  private final Procedure[] procedures;
  private final Request[] requests;
  private final double callsPerSecond;
  private final List<CompletableFuture<CallResult>> answers;
  private final long[] sentNanos;
  private final int mask;
  private long sent;
  private long collected;
  private int nextToSend;
  private int nextToCollect;

  /** The window is rounded down to a power of two. */
  public Pipeline(
      Connection connection,
      Workload workload,
      Request[] requests,
      int window,
      double callsPerSecond)
      throws SQLException {
    connection.setAutoCommit(true);
    List<Signature> signatures = workload.signatures();
    procedures = new Procedure[signatures.size()];
    for (int i = 0; i < procedures.length; i++) {
      procedures[i] = connection.unwrap(DgccConnection.class).procedure(signatures.get(i).name());
    }
    this.requests = requests;
    this.callsPerSecond = callsPerSecond;
    mask = Integer.highestOneBit(Math.max(window, STRIDE)) - 1;
    answers = new ArrayList<>(Collections.nCopies(mask + 1, null));
    sentNanos = new long[mask + 1];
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
    Request request = requests[nextToSend];
    nextToSend = following(nextToSend);
    int slot = (int) sent++ & mask;
    sentNanos[slot] = nanos;
    answers.set(slot, procedures[request.procedure()].submit(request.arguments()));
  }

  private void collect(Sample sample) throws SQLException {
    Request request = requests[nextToCollect];
    nextToCollect = following(nextToCollect);
    int slot = (int) collected++ & mask;
    try {
      answers.set(slot, null).join();
      sample.committed.add(request);
      if (sample.commits++ % STRIDE == 0) {
        sample.latencyNanos.recordValue(System.nanoTime() - sentNanos[slot]);
      }
    } catch (CompletionException e) {
      if (!Caller.isRefusal(e.getCause())) {
        throw new SQLException("A pipelined call failed", e.getCause());
      }
    }
  }

  private int following(int position) {
    return position + 1 == requests.length ? 0 : position + 1;
  }
}
