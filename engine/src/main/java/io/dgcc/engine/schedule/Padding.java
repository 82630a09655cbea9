package io.dgcc.engine.schedule;

/** The middle of an array of this length has a cache line to itself, whatever lies around it. */
final class Padding {
  static final int LENGTH = 48;
  static final int MIDDLE = LENGTH / 2;

  private Padding() {}
}
