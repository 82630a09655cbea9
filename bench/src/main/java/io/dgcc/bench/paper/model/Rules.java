package io.dgcc.bench.paper.model;

/** When each baseline protocol waits and when it gives up, as its real threads do. */
public enum Rules {
  /** Shared and exclusive locks, held to the end. {@link Cores} breaks their deadlocks. */
  LOCKING {
    @Override
    Verdict touch(Core core, Granule granule, Touch touch) {
      if (granule.isWrittenByOther(core) || (touch.isExclusive() && granule.isReadByOther(core))) {
        return Verdict.WAIT;
      }
      granule.give(core, touch.isExclusive());
      return Verdict.GO;
    }
  },

  /** Updates wait for a commit that validates the reads, in no time. Keys are locked at once. */
  OPTIMISTIC {
    @Override
    Verdict touch(Core core, Granule granule, Touch touch) {
      if (granule.isWrittenByOther(core)) {
        return core.held.isEmpty() ? Verdict.WAIT : Verdict.ABORT;
      } else if (touch == Touch.WRITE_KEYS
          && core.seen.getOrDefault(granule, granule.version) != granule.version) {
        return Verdict.ABORT;
      }
      switch (touch) {
        case WRITE_ROW -> core.buffered.add(granule);
        case WRITE_KEYS -> granule.give(core, true);
        default -> core.seen.putIfAbsent(granule, granule.version);
      }
      return Verdict.GO;
    }

    @Override
    boolean certifies(Core core) {
      return core.seen.entrySet().stream()
          .allMatch(
              read ->
                  read.getKey().version == read.getValue()
                      && !read.getKey().isWrittenByOther(core));
    }

    @Override
    void end(Core core, boolean committed) {
      if (committed) {
        core.buffered.forEach(row -> row.version++);
      }
      // Someone may have seen an insert or delete even though it was undone.
      core.held.forEach(keys -> keys.version++);
      core.buffered.clear();
      core.seen.clear();
    }
  },

  /** Timestamp order. A row's reader never fails; keys have one version, which a search pins. */
  MULTI_VERSION {
    @Override
    Verdict touch(Core core, Granule granule, Touch touch) {
      long now = core.timestamp;
      if (granule.version == now) {
        return Verdict.GO;
      } else if (touch.isExclusive()) {
        if (granule.version > now || granule.readAt > now) {
          return Verdict.ABORT;
        } else if (granule.isWrittenByOther(core) || granule.isReadByOther(core)) {
          return Verdict.WAIT;
        }
        granule.version = now;
        granule.give(core, true);
        return Verdict.GO;
      } else if (granule.version < now && granule.isWrittenByOther(core)) {
        return Verdict.WAIT;
      }
      granule.readAt = Math.max(granule.readAt, now);
      if (touch.isOfKeys()) {
        if (granule.version > now) {
          return Verdict.ABORT;
        }
        granule.give(core, false);
      }
      return Verdict.GO;
    }
  };

  enum Verdict {
    GO,
    /** Until a holder of the granule ends, and then ask again. */
    WAIT,
    ABORT
  }

  abstract Verdict touch(Core core, Granule granule, Touch touch);

  /** Whether the outcome of an attempt that has reached its end stands. */
  boolean certifies(Core core) {
    return true;
  }

  /** Hears of an attempt's end, before it lets go of what it holds. */
  void end(Core core, boolean committed) {}
}
