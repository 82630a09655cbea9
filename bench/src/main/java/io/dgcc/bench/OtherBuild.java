package io.dgcc.bench;

import static io.dgcc.bench.run.Markdown.number;

import com.google.common.base.Preconditions;
import com.google.common.collect.Streams;
import io.dgcc.bench.run.Job;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Markdown;
import io.dgcc.bench.run.Measurement;
import io.dgcc.bench.run.Turns;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.HdrHistogram.Histogram;

/** Another build of dgcc, which runs this build's jobs in turns with it. */
final class OtherBuild {
  private static final String DRIVER = "io/dgcc/driver/Driver.class";
  private static final double TARGET = 0.9;

  private final String name;
  private final Jvm ours;
  private final Jvm theirs;
  private final Markdown table;

  /** The jar must hold the driver and its libraries, as the command's {@code dgcc.jar} does. */
  OtherBuild(Path jar, Jvm jvm) throws IOException {
    name = String.valueOf(jar.getFileName());
    Preconditions.checkArgument(holdsDriver(jar), "--against: %s is not a jar of dgcc", jar);
    ours = jvm;
    // None of this build's other modules, which could stand in for what the jar lacks.
    theirs =
        jvm.withClassPath(
            String.join(
                File.pathSeparator, jar.toString(), home(Job.class), home(Histogram.class)));
    table =
        new Markdown(
            "Against " + name,
            "workload",
            "mode",
            "clients",
            "this build/s",
            "spread",
            "that build/s",
            "spread",
            "ratio");
  }

  private static boolean holdsDriver(Path jar) throws IOException {
    if (!Files.isRegularFile(jar)) {
      return false;
    }
    try (ZipFile entries = new ZipFile(jar.toFile())) {
      return entries.getEntry(DRIVER) != null;
    } catch (ZipException e) {
      return false;
    }
  }

  private static String home(Class<?> type) throws IOException {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
    } catch (URISyntaxException e) {
      throw new IOException("Cannot find the classes of " + type, e);
    }
  }

  /** Runs two jobs that differ only in their files, and returns this build's measurements. */
  List<Measurement> race(Job ourJob, Job theirJob) throws IOException, InterruptedException {
    List<List<Measurement>> both =
        Turns.run(
            List.of(
                new Turns.Player("this build", ours, ourJob),
                new Turns.Player(name, theirs, theirJob)));
    Streams.forEachPair(
        both.get(0).stream(),
        both.get(1).stream(),
        (our, their) ->
            table.row(
                our.workload(),
                our.trial().mode(),
                our.trial().clients(),
                number(our.rate()),
                Markdown.percent(our.figures().spread()),
                number(their.rate()),
                Markdown.percent(their.figures().spread()),
                Markdown.atLeast(our.rate() / their.rate(), TARGET)));
    return both.get(0);
  }

  void print() {
    table.print();
  }
}
