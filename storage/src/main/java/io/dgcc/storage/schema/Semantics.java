package io.dgcc.storage.schema;

/**
 * The version of what SQL means, and of how effects are digested. A logged command must do again
 * what it first did, so a release that changes either adds a version, and keeps the old behaviour
 * for a catalogue of the old one. Such a catalogue exists only while old records replay.
 */
public enum Semantics {
  V1(1),
  V2(2);

  public static final Semantics CURRENT = V2;

  private final int number;

  Semantics(int number) {
    this.number = number;
  }

  /** The number by which a record names this version. */
  public int number() {
    return number;
  }

  public static Semantics of(long number) {
    for (Semantics each : values()) {
      if (each.number == number) {
        return each;
      }
    }
    throw new IllegalArgumentException("unknown semantics version " + number);
  }
}
