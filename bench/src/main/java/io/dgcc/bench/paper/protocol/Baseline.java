package io.dgcc.bench.paper.protocol;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListenableFutureTask;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Sample;
import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Workload;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Invocation;
import io.dgcc.session.Database;
import io.dgcc.storage.table.Catalog;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Threads that run requests under a protocol while the engine stands still. Each has a queue that
 * is always full, and a latency counts from when a request joined it.
 */
public final class Baseline implements Load {
  /** Hears, on the worker's thread, of each call whose outcome stands. */
  public interface History {
    void add(long place, Request request, Invocation call, boolean committed);
  }

  private static final int TIMED_EVERY = 16;
  private static final int MOST_BACKOFF_DOUBLINGS = 6;

  private final Protocol protocol;
  private final Database database;
  private final Workload workload;
  private final Supplier<Supplier<Request>> requests;
  private final int threads;
  private final int queued;
  private final List<Worker> workers = new ArrayList<>();
  private History history = (place, request, call, committed) -> {};
  private LongSupplier clock = () -> 0;
  private @Nullable Usage usage;
  private volatile boolean epochEnding;

  /**
   * The database must have at least {@code threads} workers; their queues hold {@code queued}
   * requests in all.
   */
  public Baseline(
      Protocol protocol,
      Database database,
      Workload workload,
      Supplier<Supplier<Request>> requests,
      int threads,
      int queued) {
    this.protocol = protocol;
    this.database = database;
    this.workload = workload;
    this.requests = requests;
    this.threads = threads;
    this.queued = queued;
  }

  /** Reports the serial order that the protocol claims. Places are comparable within one run. */
  public void tell(History listener) {
    history = listener;
    clock = new AtomicLong()::incrementAndGet;
  }

  @Override
  public Sample run(double seconds) {
    return database.engine().pause(boundary -> run(boundary.catalog(), seconds));
  }

  private Sample run(Catalog current, double seconds) {
    if (usage == null || !current.equals(usage.catalog)) {
      Usage fresh = new Usage(current);
      usage = fresh;
      Protocol.Arena arena = protocol.newArena();
      workers.clear();
      IntStream.range(0, threads)
          .forEach(i -> workers.add(new Worker(arena.join(i, fresh), fresh)));
    }
    Usage learned = usage;
    Phaser epochs =
        new Phaser(threads) {
          @Override
          protected boolean onAdvance(int phase, int parties) {
            learned.update();
            epochEnding = false;
            workers.forEach(worker -> worker.rows.endEpoch());
            return parties == 0;
          }
        };
    long start = System.nanoTime();
    List<ListenableFutureTask<Sample>> tasks =
        workers.stream()
            .map(
                worker ->
                    ListenableFutureTask.create(
                        () -> worker.serve(start + (long) (seconds * 1e9), epochs)))
            .toList();
    for (Runnable task : tasks) {
      Thread thread = new Thread(task, protocol.toString());
      thread.setDaemon(true);
      thread.start();
    }
    // A worker that fails may keep its locks, so the others cannot be waited for.
    Sample total = new Sample();
    requireNonNull(Futures.getUnchecked(Futures.allAsList(tasks))).forEach(total::add);
    total.elapsedNanos = System.nanoTime() - start;
    return total;
  }

  private final class Worker {
    private final ControlledRows rows;
    private final DirectCalls calls = new DirectCalls(database, workload);
    private final Usage usage;
    private final int[][] intents;

    Worker(ControlledRows rows, Usage usage) {
      this.rows = rows;
      this.usage = usage;
      intents = new int[workload.signatures().size()][usage.siteCount()];
    }

    Sample serve(long deadline, Phaser epochs) {
      Supplier<Request> source = requests.get();
      Sample sample = new Sample();
      long[] joinedNanos = new long[Math.max(1, queued / threads / TIMED_EVERY)];
      long now = System.nanoTime();
      Arrays.fill(joinedNanos, now);
      try {
        for (int oldest = 0; now < deadline; oldest = (oldest + 1) % joinedNanos.length) {
          for (int i = 0; i < TIMED_EVERY; i++) {
            complete(source.get(), sample, epochs);
          }
          now = System.nanoTime();
          sample.latencyNanos.recordValue(now - joinedNanos[oldest]);
          joinedNanos[oldest] = now;
        }
      } finally {
        epochs.arriveAndDeregister();
      }
      return sample;
    }

    private void complete(Request request, Sample sample, Phaser epochs) {
      Invocation call = calls.invocation(usage.catalog, request);
      for (int failures = 0; ; failures++) {
        if (rows.wantsEpochEnd()) {
          epochEnding = true;
        }
        if (epochEnding || usage.isOutdated()) {
          epochs.arriveAndAwaitAdvance();
        }
        if (attempt(request, call, sample)) {
          return;
        }
        sample.retries += usage.isOutdated() ? 0 : 1;
        int rounds =
            ThreadLocalRandom.current().nextInt(8 << Math.min(failures, MOST_BACKOFF_DOUBLINGS));
        for (int round = 0; round < rounds; round++) {
          ControlledRows.pause(round);
        }
      }
    }

    private boolean attempt(Request request, Invocation call, Sample sample) {
      rows.begin(intents[request.procedure()]);
      Throwable failure = DirectCalls.run(call, rows);
      long place = failure instanceof Interruption ? -1 : rows.certify(failure == null, clock);
      rows.end(place >= 0 && failure == null);
      if (place < 0) {
        return false;
      } else if (failure == null) {
        sample.commits++;
        sample.committed.add(request);
      } else if (!DirectCalls.isRefusal(failure)) {
        throw new IllegalStateException("A call failed under " + protocol, failure);
      }
      history.add(place, request, call, failure == null);
      return true;
    }
  }
}
