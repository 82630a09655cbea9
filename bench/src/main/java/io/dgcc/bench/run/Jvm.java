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

/**
 * Starts JVMs with this one's class path, so that no measurement inherits another's heap or code.
 */
public final class Jvm {
  /** Work that is sent to another JVM; its result must be serializable. */
  public interface Task<T> extends Callable<T>, java.io.Serializable {}

  private final List<String> options;

  public Jvm(List<String> options) {
    this.options = options;
  }

  public ProcessBuilder command(String classPath, Class<?> main, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(List.of("-cp", classPath, main.getName()));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command).inheritIO();
  }

  /** Runs a task in a new JVM, which prints its own failure. */
  public <T> T run(Task<T> task) throws IOException, InterruptedException {
    Path mailbox = Files.createTempFile("dgcc-bench", ".ser");
    try {
      write(mailbox, task);
      Process child =
          command(System.getProperty("java.class.path"), Jvm.class, mailbox.toString()).start();
      if (child.waitFor() != 0) {
        throw new IOException("The measurement failed: " + task);
      }
      @SuppressWarnings("unchecked")
      T result = (T) read(mailbox);
      return result;
    } finally {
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
