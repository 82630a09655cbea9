package io.dgcc.bench.run;

import io.dgcc.bench.workload.Request;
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
public final class Pipeline<A> implements Load {
  private static final int STRIDE = 16;
  private static final long PAUSE_NANOS = 50_000;

  private final Submitter<A> submitter;
  private final Supplier<Request> requests;
  private final Request[] unanswered;
  private final double callsPerSecond;
  private final List<CompletableFuture<A>> answers;
  private final long[] sentNanos;
  private final int mask;
  private long sent;
  private long collected;

  /** The window is rounded as by {@link #capacity}. */
  public Pipeline(
      Submitter<A> submitter, Supplier<Request> requests, int window, double callsPerSecond) {
    this.submitter = submitter;
    this.requests = requests;
    this.callsPerSecond = callsPerSecond;
    mask = capacity(window) - 1;
    answers = new ArrayList<>(Collections.nCopies(mask + 1, null));
    sentNanos = new long[mask + 1];
    unanswered = new Request[mask + 1];
  }

  /** The most calls that are ever unanswered: a window rounded down to a power of two. */
  public static int capacity(int window) {
    return Integer.highestOneBit(Math.max(window, STRIDE));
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
    answers.set(slot, submitter.submit(request));
  }

  private void collect(Sample sample) throws SQLException {
    int slot = (int) collected++ & mask;
    Request request = unanswered[slot];
    try {
      sample.valuesRead += submitter.read(request, answers.set(slot, null).join()).size();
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
