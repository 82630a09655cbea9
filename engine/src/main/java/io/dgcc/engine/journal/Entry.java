package io.dgcc.engine.journal;

import io.dgcc.storage.table.RowChange;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One successful call or transaction that changed something. */
public sealed interface Entry {
  /**
   * A call that is redone by running it again. The arrays are not copied.
   *
   * @param missingZone the name of a logged zone that this JVM does not know, and {@code zone} is
   *     not
   * @param filled for DDL that depended on its JVM, the rows of each table that it filled; else
   *     null
   */
  @SuppressWarnings("ArrayRecordComponent") // Entries are never compared.
  record Command(
      Origin origin,
      @Nullable Object[] arguments,
      long number,
      long nowMicros,
      ZoneId zone,
      long seed,
      long[] draws,
      @Nullable String missingZone,
      @Nullable List<List<RowChange>> filled)
      implements Entry {
    public Command(
        Origin origin,
        @Nullable Object[] arguments,
        long number,
        long nowMicros,
        ZoneId zone,
        long seed,
        long[] draws) {
      this(origin, arguments, number, nowMicros, zone, seed, draws, null, null);
    }
  }

  /** The net effect of a plain statement or of an interactive transaction. */
  record Changes(List<RowChange> rows) implements Entry {}
}
