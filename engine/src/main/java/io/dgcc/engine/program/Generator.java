package io.dgcc.engine.program;

import com.google.common.base.Throwables;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Usage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides when something that runs often gets generated code, and keeps that code. Threads may
 * share it.
 */
final class Generator<T> {
  private static final Logger LOG = LoggerFactory.getLogger(Generator.class);
  private static final int LONGEST_PAUSE_IN_THRESHOLDS = 64;

  private final Class<T> face;
  private final Usage usage;
  private final Consumer<Code> body;
  private final int patience;

  // Races on these change only the moment at which the code is used. The code has no state.
  private @Nullable T ready;
  private long runs;
  private long pause;

  private boolean tried;
  private @Nullable T generated;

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
    return code != null || runs++ < (long) threshold * patience + pause ? code : generate();
  }

  private synchronized @Nullable T generate() {
    if (!tried) {
      tried = true;
      try {
        generated = Code.generate(face, usage, body);
      } catch (StackOverflowError tooDeep) {
        // The interpreter manages with less stack.
      } catch (ReflectiveOperationException | RuntimeException | LinkageError failure) {
        assert false : Throwables.getStackTraceAsString(failure);
        LOG.warn("Could not generate code for a routine, which will be interpreted", failure);
      }
    }
    runs = generated == null ? Long.MIN_VALUE : 0;
    ready = generated;
    return generated;
  }

  /** Sets the code aside for a while, and for longer each time. */
  void bailedOut(int threshold) {
    pause = Math.min(2 * pause + 1, (long) LONGEST_PAUSE_IN_THRESHOLDS * threshold);
    runs = (long) threshold * patience;
    ready = null;
  }
}
