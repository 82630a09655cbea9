package io.dgcc.bench.paper.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a simulated protocol keeps for a row, or for a prefix of keys. */
final class Granule {
  final List<Core> readers = new ArrayList<>(0);
  final List<Core> waiters = new ArrayList<>(0);
  @Nullable Core writer;

  /** The latest writer's timestamp or, where there is no clock, a count of the writes. */
  long version;

  /** The latest reader's timestamp. */
  long readAt;

  boolean isWrittenByOther(Core core) {
    return writer != null && !writer.equals(core);
  }

  boolean isReadByOther(Core core) {
    return readers.size() > (readers.contains(core) ? 1 : 0);
  }

  /** Has a core's transaction hold this until it ends. */
  void give(Core core, boolean exclusive) {
    if (core.held.add(this) && !exclusive) {
      readers.add(core);
    }
    if (exclusive) {
      writer = core;
    }
  }
}
