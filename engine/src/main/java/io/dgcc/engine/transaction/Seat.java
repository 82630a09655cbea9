package io.dgcc.engine.transaction;

import io.dgcc.engine.commit.Turn;

/** One connection's hold on the {@link Turn}, for the length of a statement or a commit. */
final class Seat {
  private final Turn turn;
  private final int lane;
  private boolean alone;

  Seat(Turn turn, long session) {
    this.turn = turn;
    this.lane = Turn.laneOf(session);
  }

  /** Shares the turn, or takes it. */
  void enter(boolean exclusively) {
    alone = exclusively;
    if (exclusively) {
      turn.take();
    } else {
      turn.share(lane);
    }
  }

  /** Shares the turn, unless that would mean to wait. */
  boolean tryEnter() {
    alone = false;
    return turn.tryShare(lane);
  }

  boolean isAlone() {
    return alone;
  }

  void leave() {
    if (alone) {
      turn.release();
    } else {
      turn.unshare(lane);
    }
  }

  void countTransaction(int change) {
    turn.countTransaction(lane, change);
  }
}
