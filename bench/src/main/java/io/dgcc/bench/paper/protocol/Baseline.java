package io.dgcc.bench.paper.protocol;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Uninterruptibles;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Pipeline;
import io.dgcc.bench.run.Sample;
import io.dgcc.bench.run.Submitter;
import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Signature;
import io.dgcc.bench.workload.Workload;
import io.dgcc.driver.error.Errors;
import io.dgcc.engine.program.Outcome;
import io.dgcc.session.Database;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.table.Catalog;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Threads that run calls under a protocol while the engine stands still. They have dgcc's client: a
 * {@link Pipeline} on the calling thread makes the calls, queues them and reads their answers. A
 * worker takes and answers calls in bunches, as dgcc does batches, so that the client is seldom
 * woken.
 */
public final class Baseline implements Load {
  /** Hears, on the worker's thread, of each call whose outcome stands. */
  public interface History {
    void add(long place, DirectCall call);
  }

  private static final int MOST_CALLS_AT_ONCE = 256;
  private static final long IDLE_NANOS = 200_000;

  private final Protocol protocol;
  private final Database database;
  private final DirectCalls calls;
  private final List<Signature> signatures;
  private final int threads;
  private final Pipeline<Outcome> client;

  /** A ring that cannot overflow, since it is as long as the client's window. */
  private final Pending[] queue;

  private final AtomicLong submitted = new AtomicLong();
  private final AtomicLong taken = new AtomicLong();
  private History history = (place, call) -> {};
  private LongSupplier clock = () -> 0;
  private @Nullable Catalog catalog;
  private @Nullable Crew crew;
  private volatile boolean stopping;

  /** The database must have at least {@code threads} workers. */
  public Baseline(
      Protocol protocol,
      Database database,
      Workload workload,
      Supplier<Request> requests,
      int threads,
      int window) {
    this.protocol = protocol;
    this.database = database;
    this.threads = threads;
    calls = new DirectCalls(database, workload);
    signatures = workload.signatures();
    queue = new Pending[Pipeline.capacity(window)];
    client = new Pipeline<>(new Entrance(), requests, window, 0);
  }

  /** Reports the serial order that the protocol claims. Call it before the first run. */
  public void tell(History listener) {
    history = listener;
    clock = new AtomicLong()::incrementAndGet;
  }

  @Override
  public Sample run(double seconds) {
    return database.engine().pause(boundary -> run(boundary.catalog(), seconds));
  }

  private Sample run(Catalog current, double seconds) {
    catalog = current;
    if (crew == null || !crew.serves(current)) {
      crew = new Crew(protocol.newArena(), current, signatures.size(), threads, clock);
    }
    Crew working = crew;
    stopping = false;
    List<Thread> running = new ArrayList<>();
    for (Crew.Worker worker : working.startShift()) {
      Thread thread = new Thread(() -> serve(worker), protocol.toString());
      thread.setDaemon(true);
      thread.start();
      running.add(thread);
    }
    Sample sample;
    try {
      sample = client.run(seconds);
    } catch (SQLException e) {
      // A worker that has failed may keep its locks, so the others cannot be waited for.
      throw new IllegalStateException("A call failed under " + protocol, e);
    } finally {
      stopping = true;
    }
    running.forEach(Uninterruptibles::joinUninterruptibly);
    sample.retries = working.retries();
    return sample;
  }

  private void serve(Crew.Worker worker) {
    try {
      while (!stopping) {
        long from = taken.get();
        long waiting = submitted.get() - from;
        long to = from + Math.max(1, Math.min(MOST_CALLS_AT_ONCE, waiting / threads));
        if (waiting == 0) {
          worker.joinEpochEnd();
          LockSupport.parkNanos(IDLE_NANOS);
        } else if (taken.compareAndSet(from, to)) {
          complete(worker, from, to);
        }
      }
    } catch (RuntimeException | Error crash) {
      Arrays.stream(queue)
          .filter(Objects::nonNull)
          .forEach(each -> each.completeExceptionally(crash));
    } finally {
      worker.leave();
    }
  }

  private void complete(Crew.Worker worker, long from, long to) {
    for (long next = from; next < to; next++) {
      DirectCall call = queue[slot(next)].call;
      history.add(worker.complete(call), call);
    }
    // The client waits for the first, and so finds them all answered when it wakes.
    for (long next = to - 1; next >= from; next--) {
      queue[slot(next)].answer();
    }
  }

  private int slot(long position) {
    return (int) position & (queue.length - 1);
  }

  private final class Entrance implements Submitter<Outcome> {
    @Override
    public CompletableFuture<Outcome> submit(Request request) {
      Pending pending = new Pending(calls.call(requireNonNull(catalog), request));
      long position = submitted.getPlain();
      queue[slot(position)] = pending;
      submitted.setRelease(position + 1);
      return pending;
    }

    @Override
    public List<Object> read(Request request, Outcome answer) throws SQLException {
      return DirectCalls.read(answer, signatures.get(request.procedure()));
    }
  }

  private static final class Pending extends CompletableFuture<Outcome> {
    final DirectCall call;

    Pending(DirectCall call) {
      this.call = call;
    }

    void answer() {
      DbException failure = call.failure();
      if (failure == null) {
        complete(call.outcome());
      } else {
        completeExceptionally(Errors.of(failure));
      }
    }
  }
}
