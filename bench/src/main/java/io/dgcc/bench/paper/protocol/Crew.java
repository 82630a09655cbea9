package io.dgcc.bench.paper.protocol;

import io.dgcc.engine.code.Bailout;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.schedule.EngineSettings;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/**
 * The workers of one protocol on one catalogue. Between epochs all of them stand still, so that old
 * versions can be freed and lessons applied. A shift is the time for which their threads run.
 */
final class Crew {
  private static final int MOST_BACKOFF_DOUBLINGS = 6;

  private final Usage usage;
  private final List<Worker> workers;
  private final LongSupplier clock;
  private Phaser epochs = new Phaser();
  private volatile boolean epochEnding;

  /** A protocol with no clock of its own takes places in the serial order from {@code clock}. */
  Crew(Protocol.Arena arena, Catalog catalog, int procedures, int threads, LongSupplier clock) {
    usage = new Usage(catalog);
    this.clock = clock;
    workers =
        IntStream.range(0, threads)
            .mapToObj(i -> new Worker(arena.join(i, usage), procedures))
            .toList();
  }

  boolean serves(Catalog catalog) {
    return catalog.equals(usage.catalog);
  }

  /** Each worker must then be given a thread, until it {@link Worker#leave}s. */
  List<Worker> startShift() {
    epochs =
        new Phaser(workers.size()) {
          @Override
          protected boolean onAdvance(int phase, int parties) {
            usage.update();
            epochEnding = false;
            workers.forEach(worker -> worker.rows.endEpoch());
            return parties == 0;
          }
        };
    workers.forEach(worker -> worker.retries = 0);
    return workers;
  }

  /** The retries of the last shift, once it is over. */
  long retries() {
    return workers.stream().mapToLong(worker -> worker.retries).sum();
  }

  final class Worker {
    private final ControlledRows rows;
    private final Workbench bench;
    private final int[][] intents;
    private long retries;

    private Worker(ControlledRows rows, int procedures) {
      this.rows = rows;
      bench = new Workbench(rows.worker, Long.MAX_VALUE, EngineSettings.defaults().compileAfter());
      intents = new int[procedures][usage.siteCount()];
    }

    /** Runs a call until its outcome stands, and returns its place in the serial order. */
    long complete(DirectCall call) {
      call.sharesCounters = true;
      for (int failures = 0; ; failures++) {
        joinEpochEnd();
        long place = attempt(call);
        if (place >= 0) {
          return place;
        }
        retries += usage.isOutdated() ? 0 : 1;
        int rounds =
            ThreadLocalRandom.current().nextInt(8 << Math.min(failures, MOST_BACKOFF_DOUBLINGS));
        for (int round = 0; round < rounds; round++) {
          ControlledRows.pause(round);
        }
      }
    }

    /** Waits with the others if the epoch is to end. An idle worker must keep asking. */
    void joinEpochEnd() {
      if (rows.wantsEpochEnd()) {
        epochEnding = true;
      }
      if (epochEnding || usage.isOutdated()) {
        epochs.arriveAndAwaitAdvance();
      }
    }

    void leave() {
      epochs.arriveAndDeregister();
    }

    private long attempt(DirectCall call) {
      rows.begin(intents[call.request().procedure()]);
      Throwable failure = null;
      try {
        call.run(bench.frame(rows, call, call.firstValues(), call.program().slotCount()));
      } catch (Interruption | Bailout conflict) {
        rows.end(false);
        return -1;
      } catch (RuntimeException | AssertionError thrown) {
        // This may come of an inconsistent read, so it too must be certified.
        failure = thrown;
      }
      long place = rows.certify(failure == null, clock);
      rows.end(place >= 0 && failure == null);
      if (place >= 0 && failure != null) {
        call.fail(Failures.of(failure));
      }
      return place;
    }
  }
}
