package io.dgcc.bench.paper.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * A discrete-event simulation of cores that take transactions from one queue and run them under a
 * protocol's {@link Rules}. An attempt that is aborted loses its work, backs off and starts again;
 * undoing it is free.
 */
public final class Cores {
  /** The assumed time for one core to learn what another has written. */
  static final double HAND_OFF_NANOS = 250;

  /** The longest first back-off. The least is about the real baselines'. */
  private static final List<Double> BACKOFFS_NANOS = List.of(300.0, 3_000.0, 30_000.0);

  private static final int MOST_BACKOFF_DOUBLINGS = 6;

  /** Ends a run that hardly gets on. */
  private static final int MOST_EVENTS = 1_000_000;

  /** How a run went, for each transaction that it finished. */
  public record Result(double nanos, double aborts) {}

  private record Event(double nanos, long order, Core core) {}

  private final Rules rules;
  private final List<Trace> traces;
  private final double backoffNanos;
  private final Map<Integer, Granule> granules = new HashMap<>();
  private final Queue<Event> events =
      new PriorityQueue<>(Comparator.comparingDouble(Event::nanos).thenComparingLong(Event::order));
  private final SplittableRandom random = new SplittableRandom(1);
  private double now;
  private long scheduled;
  private long clock;
  private int started;
  private int finished;
  private int aborts;

  private Cores(Rules rules, List<Trace> traces, double backoffNanos) {
    this.rules = rules;
    this.traces = traces;
    this.backoffNanos = backoffNanos;
  }

  /** Goes round the traces until as many have finished, with the back-off that suits them best. */
  public static Result simulate(Rules rules, List<Trace> traces, int cores) {
    Result best = new Cores(rules, traces, BACKOFFS_NANOS.get(0)).run(cores);
    for (int i = 1; i < BACKOFFS_NANOS.size() && best.aborts() > 0; i++) {
      Result other = new Cores(rules, traces, BACKOFFS_NANOS.get(i)).run(cores);
      best = other.nanos() < best.nanos() ? other : best;
    }
    return best;
  }

  private Result run(int cores) {
    for (int i = 0; i < cores; i++) {
      schedule(new Core(nextTrace()), 0);
    }
    while (finished < traces.size() && scheduled < MOST_EVENTS) {
      Event event = events.remove();
      now = event.nanos();
      advance(event.core());
    }
    return new Result(now / finished, (double) aborts / finished);
  }

  private Trace nextTrace() {
    return traces.get(started++ % traces.size());
  }

  private void schedule(Core core, double delayNanos) {
    events.add(new Event(now + delayNanos, scheduled++, core));
  }

  private void advance(Core core) {
    if (core.step < 0) {
      core.timestamp = ++clock;
      proceed(core);
    } else if (core.step < core.trace.steps().size()) {
      Trace.Step step = core.trace.steps().get(core.step);
      Granule granule = granules.computeIfAbsent(step.granule(), unused -> new Granule());
      switch (rules.touch(core, granule, step.touch())) {
        case GO -> proceed(core);
        case WAIT -> await(core, granule);
        case ABORT -> abort(core);
      }
    } else if (rules.certifies(core)) {
      end(core, core.trace.commits());
      finished++;
      core.trace = nextTrace();
      core.failures = 0;
      schedule(core, 0);
    } else {
      abort(core);
    }
  }

  private void proceed(Core core) {
    schedule(core, core.trace.nanosBefore(++core.step));
  }

  /** Of the members of a deadlock, the one that holds least gives up. */
  private void await(Core core, Granule granule) {
    core.awaited = granule;
    granule.waiters.add(core);
    List<Core> cycle = new ArrayList<>();
    while (leadsTo(core, core, new HashSet<>(), cycle)) {
      Core victim = Collections.min(cycle, Comparator.comparingInt(member -> member.held.size()));
      requireNonNull(victim.awaited).waiters.remove(victim);
      victim.awaited = null;
      abort(victim);
      cycle.clear();
    }
  }

  /**
   * Whether one core waits, through others, for another; if so, adds those on the way to a path.
   */
  private static boolean leadsTo(Core from, Core to, Set<Core> visited, List<Core> path) {
    for (Core blocker : from.blockers()) {
      if (blocker.equals(to) || (visited.add(blocker) && leadsTo(blocker, to, visited, path))) {
        path.add(from);
        return true;
      }
    }
    return false;
  }

  private void abort(Core core) {
    end(core, false);
    aborts++;
    schedule(
        core,
        random.nextDouble(backoffNanos) * (1 << Math.min(core.failures++, MOST_BACKOFF_DOUBLINGS)));
  }

  private void end(Core core, boolean committed) {
    rules.end(core, committed);
    for (Granule granule : core.held) {
      granule.readers.remove(core);
      if (core.equals(granule.writer)) {
        granule.writer = null;
      }
      for (Core waiter : granule.waiters) {
        waiter.awaited = null;
        schedule(waiter, HAND_OFF_NANOS);
      }
      granule.waiters.clear();
    }
    core.held.clear();
    core.step = -1;
  }
}
