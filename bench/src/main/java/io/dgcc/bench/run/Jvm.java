package io.dgcc.bench.run;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Starts JVMs, so that no measurement inherits another's heap or code. */
public final class Jvm {
  /** Work that is sent to another JVM; its result must be serializable. */
  public interface Task<T> extends Callable<T>, java.io.Serializable {}

  private final List<String> options;
  private final String classPath;

  /** With this JVM's class path. */
  public Jvm(List<String> options) {
    this(options, System.getProperty("java.class.path"));
  }

  private Jvm(List<String> options, String classPath) {
    this.options = options;
    this.classPath = classPath;
  }

  public Jvm withOption(String option) {
    return new Jvm(Stream.concat(options.stream(), Stream.of(option)).toList(), classPath);
  }

  public Jvm withClassPath(String other) {
    return new Jvm(options, other);
  }

  public ProcessBuilder command(Class<?> main, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(List.of("-cp", classPath, main.getName()));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).inheritIO();
  }

  /** Runs a task in a new JVM, which prints its own failure. */
  public <T> T run(Task<T> task) throws IOException, InterruptedException {
    try (Child<T> child = start(task, command -> command)) {
      return child.result();
    }
  }

  <T> Child<T> start(Task<T> task, UnaryOperator<ProcessBuilder> redirection) throws IOException {
    Path mailbox = Files.createTempFile("dgcc-bench", ".ser");
    try {
      write(mailbox, task);
      Process process = redirection.apply(command(Jvm.class, mailbox.toString())).start();
      return new Child<>(task, process, mailbox);
    } catch (IOException | RuntimeException e) {
      Files.delete(mailbox);
      throw e;
    }
  }

  /** A JVM at work on a task, whose result it leaves in the mailbox. */
  record Child<T>(Task<T> task, Process process, Path mailbox) implements AutoCloseable {
    T result() throws IOException, InterruptedException {
      if (process.waitFor() != 0) {
        throw new IOException("The measurement failed: " + task);
      }
      @SuppressWarnings("unchecked")
      T result = (T) read(mailbox);
      return result;
    }

    @Override
    public void close() throws IOException {
      process.destroyForcibly().onExit().join();
      Files.delete(mailbox);
    }
  }

  /** The heap that this JVM uses after a collection. */
  public static double liveMegabytes() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed() / 1e6;
  }

  public static void main(String[] arguments) throws Exception {
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, failure) -> {
              System.err.print(Throwables.getStackTraceAsString(failure));
              System.exit(1);
            });
    Thread orphanWatch = new Thread(Jvm::haltWithParent, "orphan-watch");
    orphanWatch.setDaemon(true);
    orphanWatch.start();
    Path mailbox = Path.of(arguments[0]);
    write(mailbox, ((Task<?>) read(mailbox)).call());
    System.exit(0);
  }

  private static void haltWithParent() {
    Optional<ProcessHandle> parent = ProcessHandle.current().parent();
    while (parent.filter(ProcessHandle::isAlive).isPresent()) {
      LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
    }
    Runtime.getRuntime().halt(1);
  }

  private static void write(Path file, Object value) throws IOException {
    try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(file))) {
      out.writeObject(value);
    }
  }

  private static Object read(Path file) throws IOException {
    try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(file))) {
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
  }
}
