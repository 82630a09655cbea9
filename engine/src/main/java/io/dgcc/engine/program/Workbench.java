package io.dgcc.engine.program;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.MovedCounters;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.row.Padded;
import io.dgcc.storage.table.RowWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What one thread needs to run calls: its way to the rows, and what the log will ask of it. */
public final class Workbench extends Padded {
  private final RowWriter rows;
  private final MovedCounters movedCounters = new MovedCounters();
  private final long workingLimitBytes;
  private final int compileAfter;

  private Logging logging = Logging.NONE;
  private long digest;
  private @Nullable Frame shared;

  /** What must be noted of the calls that succeed. */
  public enum Logging {
    NONE,
    /** Only the digest of commands, to compare with the log's. */
    REPLAY,
    FULL
  }

  public Workbench(int worker, long workingLimitBytes, int compileAfter) {
    this.compileAfter = compileAfter;
    this.rows = new RowWriter(worker);
    this.workingLimitBytes = workingLimitBytes;
  }

  public RowWriter rows() {
    return rows;
  }

  public MovedCounters movedCounters() {
    return movedCounters;
  }

  public void log(Logging next) {
    logging = next;
  }

  /** Whether calls take the values of counters from the log. */
  public boolean replays() {
    return logging == Logging.REPLAY;
  }

  public Frame frame(RowWriter writer, Invocation call, @Nullable Object[] values, int slotCount) {
    long limit = logging == Logging.REPLAY ? Long.MAX_VALUE : workingLimitBytes;
    Frame frame = new Frame(writer, movedCounters, limit, call, values, slotCount);
    frame.compileAfter(compileAfter);
    return frame;
  }

  /**
   * Runs a whole call, and returns its refusal if it has one; any other failure is thrown. The
   * calls until the next {@link #rest} share a frame, since what is allocated for each call pushes
   * rows out of the cache.
   */
  public @Nullable DbException run(Invocation call) {
    Frame frame = shared;
    Program program = call.program();
    if (frame == null
        || frame.values.length < program.valueCount()
        || frame.slots.length < program.slotCount()) {
      int values = Math.max(program.valueCount(), frame == null ? 0 : frame.values.length);
      frame =
          frame(
              rows,
              call,
              new Object[values],
              Math.max(program.slotCount(), frame == null ? 0 : frame.slots.length));
      shared = frame;
    } else {
      frame.enter(call);
      Arrays.fill(frame.values, 0, program.valueCount(), null);
    }
    call.putInputs(frame.values);
    DbException refusal = Action.refusal(program.body().run(frame), frame);
    if (refusal == null) {
      call.finish(frame.values);
    }
    return refusal;
  }

  /** Lets go of the frame, and of all that calls have left in it. */
  public void rest() {
    shared = null;
  }

  /** Starts a call, or a piece of one. The result goes to {@link #succeeded}. */
  public long begin(Invocation call) {
    Program program = call.program();
    rows.digest(
        logging != Logging.NONE && program.origin() != null ? program.catalog().semantics() : null);
    return rows.digest();
  }

  /** Notes for the log what was done since {@link #begin} and the undo mark. */
  public void succeeded(Invocation call, long begun, int mark) {
    if (logging == Logging.NONE) {
      return;
    }
    if (call.program().kind() == Program.Kind.DEFINITION) {
      digest += rows.digest() - begun;
      if (needsRows(call)) {
        call.keepFilledRows();
      }
    } else if (rows.mark() == mark) {
      return;
    } else if (call.program().origin() != null && !needsRows(call)) {
      digest += rows.digest() - begun;
      call.wrote();
    } else if (logging == Logging.FULL) {
      call.changed(rows.changes(mark));
    }
  }

  /** Whether a call that would be logged as a command must be logged as its rows after all. */
  public boolean needsRows(Invocation call) {
    return !call.isPortable() && logging == Logging.FULL;
  }

  /** The digest of the commands that have succeeded since this was last asked. */
  public long takeDigest() {
    long taken = digest;
    digest = 0;
    return taken;
  }
}
