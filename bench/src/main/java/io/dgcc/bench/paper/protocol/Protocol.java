package io.dgcc.bench.paper.protocol;

import io.dgcc.bench.paper.model.Rules;
import java.util.function.Supplier;

/** A way for threads to run whole transactions side by side. */
public enum Protocol {
  LOCKING("2PL", Locking.Shared::new),
  OPTIMISTIC("OCC", Optimistic.Shared::new),
  MULTI_VERSION("MVCC", MultiVersion.Shared::new);

  /** The limit on threads, each of which has a bit in a lock. */
  public static final int MOST_THREADS = 30;

  /** What the threads of one protocol share. */
  interface Arena {
    ControlledRows join(int worker, Usage usage);
  }

  private final String label;

  @SuppressWarnings("ImmutableEnumChecker") // A constructor.
  private final Supplier<Arena> arenas;

  Protocol(String label, Supplier<Arena> arenas) {
    this.label = label;
    this.arenas = arenas;
  }

  /** How it behaves on simulated cores. */
  public Rules rules() {
    return switch (this) {
      case LOCKING -> Rules.LOCKING;
      case OPTIMISTIC -> Rules.OPTIMISTIC;
      case MULTI_VERSION -> Rules.MULTI_VERSION;
    };
  }

  Arena newArena() {
    return arenas.get();
  }

  @Override
  public String toString() {
    return label;
  }
}
