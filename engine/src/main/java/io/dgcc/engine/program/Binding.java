package io.dgcc.engine.program;

import io.dgcc.engine.expr.Frame;

/** Hears of a call's pieces and keys as its {@link BindStep}s run. It reads no data. */
public interface Binding {
  /** Holds the variables that the arguments determine. */
  Frame frame();

  /** Notes that this variable's value is now the one in the frame. */
  void computed(int place);

  /**
   * Adds a piece, whose keys it gets by running {@link PieceTemplate#keys}, and returns what they
   * do.
   */
  int piece(PieceTemplate template);

  /** Adds a key to the piece being bound. */
  void key(KeyTemplate template);

  /** Counts a round of a loop, and throws an {@link Interruption} past the limit. */
  void round();
}
