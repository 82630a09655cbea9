package io.dgcc.engine.program;

import io.dgcc.engine.expr.Usage;
import java.util.function.IntFunction;

/**
 * The ways to cut a program's calls into pieces: one for each place of the commit point.
 *
 * <p>The top-level statements up to the commit point make one check piece, which undoes itself if
 * it fails. A failure after it costs the batch a serial rerun, so the point then moves past the
 * statement that failed, and moves back after a long clean run.
 */
public final class Chopping {
  private static final int CLEAN_CALLS_TO_MOVE_BACK = 200_000;
  private static final int CALLS_WITHOUT_LOOKAHEAD = 500;

  /**
   * One way to cut a call.
   *
   * @param whole whether the call is one piece, of which {@code steps} gives only the keys
   * @param checked whether the first piece is a check piece
   */
  public record Cut(BindStep steps, boolean whole, boolean checked) {}

  private final int firstCommitPoint;
  private final IntFunction<Cut> cutter;
  private final BindStep keys;
  private final Cut widest;
  final Generator<KeyBinder.Walk> walks;

  private volatile Cut cut;

  // Only the thread that has the engine's turn touches these.
  private boolean whole;
  private int commitPoint;
  private int cleanCalls;
  private int callsToLookahead;

  /**
   * Starts with the commit point after this many top-level statements.
   *
   * @param keys the steps that give all of a call's keys
   * @param widest keys that cover a whole call and need no step but themselves
   */
  public Chopping(
      int commitPoint, IntFunction<Cut> cutter, BindStep keys, BindStep.Keys widest, Usage usage) {
    this.walks = new Generator<>(KeyBinder.Walk.class, usage, 1, keys::compile);
    this.keys = keys;
    this.firstCommitPoint = commitPoint;
    this.commitPoint = commitPoint;
    this.cutter = cutter;
    this.widest = new Cut(widest, true, false);
    this.cut = cutter.apply(commitPoint);
  }

  public Cut cut() {
    return cut;
  }

  /** The cut for a call that cannot be unrolled. */
  public Cut widest() {
    return widest;
  }

  public BindStep keys() {
    return keys;
  }

  boolean mayGainFromLookahead() {
    return callsToLookahead == 0 || --callsToLookahead == 0;
  }

  void gainedNothingFromLookahead() {
    callsToLookahead = CALLS_WITHOUT_LOOKAHEAD;
  }

  public void failedIn(int statement) {
    cleanCalls = 0;
    if (statement >= commitPoint) {
      moveTo(statement + 1);
    }
  }

  /** Stops cutting calls, for good. */
  public void keepWhole() {
    whole = true;
    moveTo(commitPoint);
  }

  public void ended(boolean failed) {
    if (commitPoint != firstCommitPoint) {
      cleanCalls = failed ? 0 : cleanCalls + 1;
      if (cleanCalls >= CLEAN_CALLS_TO_MOVE_BACK) {
        moveTo(firstCommitPoint);
      }
    }
  }

  private void moveTo(int point) {
    commitPoint = point;
    cut = whole ? new Cut(keys, true, false) : cutter.apply(point);
  }
}
