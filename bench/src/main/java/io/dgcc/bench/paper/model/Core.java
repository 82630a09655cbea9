package io.dgcc.bench.paper.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A simulated core, and the attempt at a transaction that it runs. */
final class Core {
  final Set<Granule> held = new LinkedHashSet<>();

  /** For validation: the version that each granule had when it was first read. */
  final Map<Granule, Long> seen = new HashMap<>();

  /** The rows whose updates wait for the commit. */
  final List<Granule> buffered = new ArrayList<>();

  Trace trace;
  int failures;

  /** The next step, or -1 before the attempt begins. */
  int step = -1;

  long timestamp;
  @Nullable Granule awaited;

  Core(Trace trace) {
    this.trace = trace;
  }

  /** The cores that keep this one from its lock. */
  List<Core> blockers() {
    List<Core> blockers = new ArrayList<>();
    if (awaited != null) {
      if (awaited.writer != null) {
        blockers.add(awaited.writer);
      } else if (trace.steps().get(step).touch().isExclusive()) {
        blockers.addAll(awaited.readers);
        blockers.remove(this);
      }
    }
    return blockers;
  }
}
