package io.dgcc.engine.query.batch;

import com.google.common.base.Throwables;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.Abandon;
import io.dgcc.engine.vector.Picks;
import io.dgcc.storage.error.DbException;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Runs steps, and hands their batches to a consumer, in order and on the caller's thread. So
 * nothing that is made of them, not even a floating-point sum, depends on who did the work.
 *
 * <p>The caller runs the first steps until there is enough to share: a part of a long scan, or a
 * large batch. That and the remaining steps are a task. Tasks are run on the spot until the run has
 * lasted and a core is idle; from then on they are queued, and the caller and the {@link Helpers}
 * take them from the front. A few may be unconsumed at a time, each with a bounded number of rows.
 *
 * @param <T> what a batch is turned into, on the thread that made it
 */
public final class Conveyor<T> {
  private static final int LEAST_SHARED_ROWS = 32;
  private static final int ROWS_BEFORE_A_JOIN = 256;
  private static final int TASKS_PER_THREAD = 4;
  private static final int MOST_WAITING_ROWS = 16 * RowBatch.MOST_ROWS;

  private final BatchSteps steps;
  private final Frame frame;
  private final BiFunction<RowBatch, Frame, T> prepare;
  private final Predicate<T> consumer;
  private final Helpers helpers;

  /** The tasks that are not wholly consumed, oldest first. Only the caller uses it. */
  private final ArrayDeque<Task> unconsumed = new ArrayDeque<>();

  private record Prepared<T>(T value, int rows) {}

  private Conveyor(
      BatchSteps steps,
      Frame frame,
      BiFunction<RowBatch, Frame, T> prepare,
      Predicate<T> consumer) {
    this.steps = steps;
    this.frame = frame;
    this.prepare = prepare;
    this.consumer = consumer;
    this.helpers = new Helpers(frame);
  }

  /** Returns false if {@code out} stopped it. */
  public static boolean run(BatchSteps steps, RowBatch in, Frame frame, BatchStep.Out out) {
    return new Conveyor<RowBatch>(steps, frame, (batch, any) -> batch, out::accept).run(in);
  }

  /** Consumes all the batches. {@code prepare} must use no frame but the one that it is given. */
  public static <T> void drain(
      BatchSteps steps,
      RowBatch in,
      Frame frame,
      BiFunction<RowBatch, Frame, T> prepare,
      Consumer<T> consumer) {
    frame.ahead().expectRows(RowBatch.MOST_ROWS);
    try {
      new Conveyor<T>(
              steps,
              frame,
              prepare,
              value -> {
                consumer.accept(value);
                return true;
              })
          .run(in);
    } catch (DbException perhapsOfNoRow) {
      // A handler of a stored function must not take it for an error.
      throw new Abandon();
    }
  }

  private boolean run(RowBatch in) {
    try {
      return drive(0, in) && consumeDownTo(0);
    } finally {
      helpers.dismiss();
    }
  }

  private boolean drive(int next, RowBatch in) {
    if (next == steps.steps.length || in.size() >= LEAST_SHARED_ROWS) {
      return share(next, in);
    }
    frame.checkAlive(in.size());
    Iterator<BatchStep.Part> parts = steps.steps[next].split(in, frame);
    if (parts == null) {
      return steps.steps[next].run(in, frame, batch -> drive(next + 1, batch));
    }
    while (parts.hasNext()) {
      BatchStep.Part part = parts.next();
      if (!submit((on, out) -> part.run(on, batch -> steps.runFrom(next + 1, batch, on, out)))) {
        return false;
      }
    }
    return true;
  }

  private boolean share(int next, RowBatch in) {
    int rows = steps.multipliesFrom(next) ? ROWS_BEFORE_A_JOIN : in.size();
    for (int from = 0; from < in.size(); from += rows) {
      RowBatch slice = in.keep(Picks.range(from, Math.min(in.size(), from + rows)));
      if (!submit((on, out) -> steps.runFrom(next, slice, on, out))) {
        return false;
      }
    }
    return true;
  }

  private boolean submit(BatchStep.Part work) {
    if (!helpers.recruit() && unconsumed.isEmpty()) {
      return runInTurn(work);
    }
    Task task = new Task(work);
    unconsumed.add(task);
    helpers.offer(task);
    return consumeDownTo(TASKS_PER_THREAD * (helpers.size() + 1));
  }

  /** Does work that nothing unconsumed comes before. */
  private boolean runInTurn(BatchStep.Part work) {
    return work.run(frame, batch -> consumer.test(prepare.apply(batch, frame)));
  }

  /** Consumes what is ready, and works or waits until no more than so many tasks are left. */
  private boolean consumeDownTo(int most) {
    for (int waits = 0; consumeReady(); ) {
      if (unconsumed.size() <= most) {
        return true;
      }
      Helpers.Job job = helpers.take();
      if (job == null) {
        pause(waits++);
      } else if (!(job.equals(unconsumed.peek())
          ? runInTurn(unconsumed.remove().work)
          : job.runForCaller())) {
        return false;
      } else {
        waits = 0;
      }
    }
    return false;
  }

  private boolean consumeReady() {
    for (Task first = unconsumed.peek(); first != null; first = unconsumed.peek()) {
      boolean done = first.done;
      for (Prepared<T> next = first.ready.poll(); next != null; next = first.ready.poll()) {
        first.waitingRows.addAndGet(-next.rows);
        if (!consumer.test(next.value)) {
          return false;
        }
      }
      if (!done) {
        break;
      }
      if (first.failure != null) {
        Throwables.throwIfUnchecked(first.failure);
      }
      unconsumed.remove();
    }
    return true;
  }

  private void pause(int waits) {
    if (Helpers.pause(waits)) {
      frame.checkAliveNow();
    }
  }

  private final class Task implements Helpers.Job {
    final BatchStep.Part work;
    final Queue<Prepared<T>> ready = new ConcurrentLinkedQueue<>();
    final AtomicInteger waitingRows = new AtomicInteger();
    @Nullable Throwable failure;
    volatile boolean done;

    Task(BatchStep.Part work) {
      this.work = work;
    }

    private void put(RowBatch batch, Frame on) {
      ready.add(new Prepared<>(prepare.apply(batch, on), batch.size()));
      waitingRows.addAndGet(batch.size());
    }

    @Override
    public boolean runForCaller() {
      boolean more =
          work.run(
              frame,
              batch -> {
                put(batch, frame);
                for (int waits = 0; consumeReady(); pause(waits++)) {
                  if (waitingRows.get() <= MOST_WAITING_ROWS) {
                    return true;
                  }
                }
                return false;
              });
      done = true;
      return more;
    }

    @Override
    public boolean runForHelper(Frame on) {
      try {
        return work.run(
            on,
            batch -> {
              put(batch, on);
              for (int waits = 0; waitingRows.get() > MOST_WAITING_ROWS; waits++) {
                Helpers.pause(waits);
                on.checkAliveNow();
              }
              return true;
            });
      } catch (RuntimeException | Error thrown) {
        failure = thrown;
        return false;
      } finally {
        done = true;
      }
    }
  }
}
