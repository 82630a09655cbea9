package io.dgcc.bench;

import static io.dgcc.bench.run.Markdown.number;
import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Futures;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Sample;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.run.Timing;
import io.dgcc.bench.run.Trial;
import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Workload;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/** How fast the log replays, and how long a checkpoint keeps a caller waiting. */
final class Recovery {
  private static final String NO_AUTOMATIC_CHECKPOINTS = ";checkpointSize=100G";

  private static final double HEAP_GIGABYTES_A_ROW = 1.5e-6;

  private final Options options;

  Recovery(Options options) {
    this.options = options;
  }

  void run() throws IOException, InterruptedException {
    for (String part : options.parts("replay", "checkpoint")) {
      if (part.equals("replay")) {
        replay();
      } else {
        checkpoint();
      }
    }
  }

  private Subject subject(Scratch files) {
    return options.subject(Product.DGCC, files.path()).with(NO_AUTOMATIC_CHECKPOINTS);
  }

  private void replay() throws IOException, InterruptedException {
    Markdown table =
        new Markdown(
            "Replaying the log, in a warm JVM",
            "workload",
            "calls",
            "ran in s",
            "reopened in s",
            "speed of replay");
    for (Workload workload : options.workloads(Options.Name.TRANSFERS, Options.Name.TPCC)) {
      System.err.println("replay of " + workload.name());
      try (Scratch files = Scratch.in(options.directory)) {
        Replayed result =
            options
                .jvm()
                .run(new Replay(subject(files), workload, options.timing(), options.window));
        table.row(
            workload.name(),
            number(result.calls()),
            number(result.ranSeconds()),
            number(result.openSeconds()),
            Markdown.atLeast(result.ranSeconds() / result.openSeconds(), 1));
      }
    }
    table.print();
  }

  private void checkpoint() throws IOException, InterruptedException {
    try (Scratch files = Scratch.in(options.directory)) {
      System.err.println("checkpoint of " + options.ycsb(1));
      // With room for the rows and the young generation, since growing the heap stops every thread.
      double gigabytes = 1 + options.ycsb(1).rows() * HEAP_GIGABYTES_A_ROW;
      Paused result =
          options
              .jvm(gigabytes)
              .run(new Checkpoint(subject(files), options.ycsb(1), options.timing()));
      Markdown table =
          new Markdown(
              "One blocking YCSB client during a checkpoint",
              "rows of 1 KB",
              "checkpoint s",
              "slowest call before, ms",
              "slowest call during, ms (under 50 wanted)");
      table.row(
          number(options.ycsb(1).rows()),
          number(result.seconds()),
          number(result.millisBefore()),
          number(result.millisDuring()));
      table.print();
    }
  }

  private record Replayed(double calls, double ranSeconds, double openSeconds)
      implements java.io.Serializable {}

  /**
   * Opens a copy of an open database's files, as a crash would leave them; its checkpoint is loaded
   * too.
   */
  private record Replay(Subject subject, Workload workload, Timing timing, int window)
      implements Jvm.Task<Replayed> {
    @Override
    public Replayed call() throws SQLException, IOException {
      try (Rig rig = new Rig(subject, workload)) {
        Load load = rig.load(workload, Trial.PIPELINED, window);
        timing.warm(load);
        rig.trim(workload);
        rig.session(0).update("CHECKPOINT");
        Sample ran = load.run(timing.seconds() * timing.repeats());
        Path directory = Path.of(subject.directory());
        Path copy = Files.createDirectory(directory.resolve("copy"));
        try (DirectoryStream<Path> files =
            Files.newDirectoryStream(directory.resolve(rig.name()))) {
          for (Path file : files) {
            Files.copy(file, copy.resolve(file.getFileName()));
          }
        }
        long start = System.nanoTime();
        try (Connection reopened = DriverManager.getConnection(subject.url("copy"))) {
          double seconds = (System.nanoTime() - start) / 1e9;
          workload.check(new Statements(reopened), rig.committed());
          return new Replayed((double) ran.commits, ran.elapsedNanos / 1e9, seconds);
        }
      }
    }
  }

  private record Paused(double seconds, double millisBefore, double millisDuring)
      implements java.io.Serializable {}

  private record Checkpoint(Subject subject, Workload workload, Timing timing)
      implements Jvm.Task<Paused> {
    private static final double SLICE_SECONDS = 0.05;

    @Override
    public Paused call() throws SQLException {
      try (Rig rig = new Rig(subject, workload)) {
        Load load = rig.load(workload, new Trial(Mode.PROCEDURES, 1, 0), 1);
        timing.warm(load);
        // Or else the next collection would move the rows that were just loaded.
        ManagementFactory.getMemoryMXBean().gc();
        Sample before = load.run(timing.seconds());
        Statements other = rig.session(1);
        FutureTask<Double> checkpoint =
            new FutureTask<>(
                () -> {
                  TimeUnit.MILLISECONDS.sleep(
                      (long) (SLICE_SECONDS * 1e3 / 2)); // Until calls are running.
                  long start = System.nanoTime();
                  other.update("CHECKPOINT");
                  return (System.nanoTime() - start) / 1e9;
                });
        new Thread(checkpoint, "checkpoint").start();
        Sample during = new Sample();
        while (!checkpoint.isDone()) {
          during.add(load.run(SLICE_SECONDS));
        }
        rig.check(workload);
        return new Paused(
            requireNonNull(Futures.getUnchecked(checkpoint)),
            before.latencyNanos.getMaxValue() / 1e6,
            during.latencyNanos.getMaxValue() / 1e6);
      }
    }
  }
}
