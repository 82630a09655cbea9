package io.dgcc.engine.code;

/** Instructions that leave one value on the stack. They are written only when the term is used. */
public class Term {
  final Class<?> type;
  final Runnable instructions;

  Term(Class<?> type, Runnable instructions) {
    this.type = type;
    this.instructions = instructions;
  }

  /** A local variable. Unlike other terms, it may be used any number of times. */
  public static final class Local extends Term {
    final int index;

    Local(Class<?> type, int index, Runnable load) {
      super(type, load);
      this.index = index;
    }
  }
}
