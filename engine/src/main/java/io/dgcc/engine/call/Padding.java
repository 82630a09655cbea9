package io.dgcc.engine.call;

/** The middle of an array of this length has a cache line to itself, whatever lies around it. */
public final class Padding {
  public static final int LENGTH = 48;
  public static final int MIDDLE = LENGTH / 2;

  private Padding() {}
}
