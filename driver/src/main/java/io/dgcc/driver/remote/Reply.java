package io.dgcc.driver.remote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Layouts;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Request;
import io.dgcc.driver.protocol.SessionState;
import io.dgcc.engine.call.Receipt;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A request, and what comes back for it. The thread that reads the socket fills it in, and then the
 * one that asked takes its items in order.
 */
final class Reply {
  /** An update count. */
  record Count(long count, boolean ofWrite) {}

  /** A result, and the cursor that has more of its rows. */
  record Result(Rows rows, long cursor) {}

  /** The parameters of a statement. */
  record Parameters(List<Parameter> list) {}

  /** Says whether the request may commit something. Only a lost connection asks. */
  final BooleanSupplier mayCommit;

  final List<@Nullable Object> items = new ArrayList<>(4);
  final List<String> notes = new ArrayList<>(0);

  /** Takes the lines of a dump as they come. */
  Consumer<String> lines = items::add;

  /** The state after it, and the keepsakes, where they have changed. */
  @Nullable SessionState state;

  Map<Integer, byte[]> keepsakes = Map.of();

  /** What is needed to send it again. */
  Request kind = Request.OPEN;

  Consumer<Encoder> fields = none -> {};
  volatile boolean cancelled;
  volatile long number;
  private volatile boolean done;
  private @Nullable DbException failure;
  private int taken;
  private boolean gaveLines;
  private boolean spoilt;

  Reply(BooleanSupplier mayCommit) {
    this.mayCommit = mayCommit;
  }

  boolean isDone() {
    return done;
  }

  void line(String text) {
    gaveLines = true;
    if (!spoilt) {
      lines.accept(text);
    }
  }

  /**
   * Forgets the part that has come, since the reply will start again. Lines cannot be taken back.
   */
  void restart() {
    items.clear();
    notes.clear();
    state = null;
    keepsakes = Map.of();
    spoilt = gaveLines;
  }

  void end(@Nullable DbException reason) {
    failure = spoilt && reason == null ? Receipt.rowsLost() : reason;
    done = true;
  }

  /** Throws the request's failure, if it has one. */
  @CanIgnoreReturnValue
  Reply checked() {
    if (failure != null) {
      throw failure;
    }
    return this;
  }

  /** The next item if it is of this class, or else null. */
  <T> @Nullable T poll(Class<T> type) {
    return taken < items.size() && type.isInstance(items.get(taken))
        ? type.cast(items.get(taken++))
        : null;
  }

  <T> T take(Class<T> type) {
    T item = poll(type);
    if (item == null) {
      throw Protocol.violation("a reply does not suit its request");
    }
    return item;
  }

  /** The next item, which is a value of this type. */
  @Nullable Object take(DataType type) {
    if (taken == items.size()) {
      throw Protocol.violation("a reply lacks a value");
    }
    Layouts.check(items.get(taken), type);
    return items.get(taken++);
  }
}
