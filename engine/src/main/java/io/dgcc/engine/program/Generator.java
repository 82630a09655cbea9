package io.dgcc.engine.program;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.MoreExecutors;
import io.dgcc.engine.code.Assembler;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Usage;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides when something that runs often gets generated code, and keeps that code. The code is
 * written on a thread of its own while the interpreter goes on, and no failure to write it reaches
 * a call. Threads may share a generator.
 */
final class Generator<T> {
  private static final Logger LOG = LoggerFactory.getLogger(Generator.class);
  private static final int LONGEST_PAUSE_IN_THRESHOLDS = 64;

  /** Its one thread ends as soon as it has nothing to write. */
  private static final Executor WRITER =
      new ThreadPoolExecutor(
          0,
          1,
          0,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          task -> {
            Thread thread = new Thread(null, task, "dgcc-generator", 0, false);
            thread.setDaemon(true);
            thread.setContextClassLoader(null);
            return thread;
          });

  private final Class<T> face;
  private final Usage usage;
  private final Consumer<Code> body;
  private final int patience;

  // Races on these change only the moment at which the code is used. The code has no state.
  private @Nullable T ready;
  private long runs;
  private long pause;

  private final AtomicBoolean asked = new AtomicBoolean();
  private volatile @Nullable T generated;

  /** Makes a generator that waits for {@code patience} times the frame's threshold. */
  Generator(Class<T> face, Usage usage, int patience, Consumer<Code> body) {
    this.face = face;
    this.usage = usage;
    this.patience = patience;
    this.body = body;
  }

  /** The code for one run, or null if the interpreter must do it. */
  @Nullable T code(Frame frame) {
    int threshold = frame.compileAfter();
    if (threshold == Frame.NEVER) {
      return null;
    }
    T code = ready;
    return code != null || runs++ < (long) threshold * patience + pause ? code : take(threshold);
  }

  /** The code, once it is there. A threshold of 0 asks for it before the very first run. */
  private @Nullable T take(int threshold) {
    if (!asked.get() && asked.compareAndSet(false, true)) {
      try {
        (threshold == 0 ? MoreExecutors.directExecutor() : WRITER).execute(this::generate);
      } catch (OutOfMemoryError | StackOverflowError noThread) {
        // The interpreter goes on.
      }
    }
    T code = generated;
    if (code != null) {
      runs = 0;
      ready = code;
    }
    return code;
  }

  private void generate() {
    try {
      generated = Code.generate(face, usage, body);
    } catch (Assembler.TooLong | StackOverflowError | OutOfMemoryError tooLarge) {
      runs = Long.MIN_VALUE;
    } catch (ReflectiveOperationException | RuntimeException | LinkageError failure) {
      assert false : Throwables.getStackTraceAsString(failure);
      LOG.warn("Could not generate code for a routine, which will be interpreted", failure);
    }
  }

  /** Sets the code aside for a while, and for longer each time. */
  void bailedOut(int threshold) {
    pause = Math.min(2 * pause + 1, (long) LONGEST_PAUSE_IN_THRESHOLDS * threshold);
    runs = (long) threshold * patience;
    ready = null;
  }
}
