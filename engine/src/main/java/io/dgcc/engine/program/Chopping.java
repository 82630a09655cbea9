package io.dgcc.engine.program;

import io.dgcc.engine.expr.Usage;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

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
  private static final int PIECES_WITHOUT_SUMS = 200_000;

  /**
   * One way to cut a call.
   *
   * @param checked whether the first piece is a check piece
   * @param forecast the checks that lie past the commit point, with only what they need. It changes
   *     nothing, and fails if the call probably will
   */
  public record Cut(BindStep steps, boolean checked, @Nullable Action forecast) {}

  /**
   * What the planner has found of a program.
   *
   * @param commitPoint how many top-level statements come before the commit point at first
   * @param counterPoint how many come before the first that uses a counter; -1 if none does
   * @param cutter gives the cut for a commit point, or null if that leaves one piece
   * @param keys the steps that give all of a call's keys
   * @param widest keys that cover a whole call and need no step but themselves
   * @param readsWidely whether it only reads, and some key of it names many rows
   */
  public record Analysis(
      int commitPoint,
      int counterPoint,
      IntFunction<@Nullable Cut> cutter,
      BindStep keys,
      BindStep.Keys widest,
      boolean readsWidely,
      Usage usage) {}

  private final Analysis analysis;
  private final Cost cost = new Cost();
  final Generator<KeyBinder.Walk> walks;
  private volatile @Nullable Cut cut;
  private volatile @Nullable Cut cutAtCounter;
  private volatile boolean whole;

  /** Builders count it down. A race changes only when sums are tried again. */
  private int piecesToSums;

  // Only the thread that has the engine's turn touches these.
  private int commitPoint;
  private int cleanCalls;
  private int callsToLookahead;

  public Chopping(Analysis analysis) {
    this.analysis = analysis;
    this.walks = new Generator<>(KeyBinder.Walk.class, analysis.usage, 1, analysis.keys::compile);
    moveTo(analysis.commitPoint);
  }

  /** The finest cut, or null if a call is one piece. */
  public @Nullable Cut cut() {
    return cut;
  }

  /** A cut that keeps all before the first use of a counter together, and out of its chain. */
  public @Nullable Cut cutAtCounter() {
    return cutAtCounter;
  }

  /** Keys for a call that cannot be unrolled. */
  BindStep widest() {
    return analysis.widest;
  }

  public BindStep keys() {
    return analysis.keys;
  }

  public boolean readsWidely() {
    return analysis.readsWidely;
  }

  /** Whether the next piece's additions may be summed. */
  public boolean maySum() {
    return !whole && (piecesToSums <= 0 || --piecesToSums <= 0);
  }

  /** Stops summing for a while, since a value that is NULL or too large is likely to stay so. */
  public void sumFailed() {
    piecesToSums = PIECES_WITHOUT_SUMS;
  }

  public Cost cost() {
    return cost;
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

  /** Stops cutting calls and summing their additions, for good. */
  public void keepWhole() {
    whole = true;
    moveTo(commitPoint);
  }

  public void ended(boolean failed) {
    if (commitPoint != analysis.commitPoint) {
      cleanCalls = failed ? 0 : cleanCalls + 1;
      if (cleanCalls >= CLEAN_CALLS_TO_MOVE_BACK) {
        moveTo(analysis.commitPoint);
      }
    }
  }

  private void moveTo(int point) {
    commitPoint = point;
    cut = whole ? null : analysis.cutter.apply(point);
    cutAtCounter =
        whole || analysis.counterPoint < point
            ? null
            : analysis.counterPoint == point ? cut : analysis.cutter.apply(analysis.counterPoint);
  }
}
