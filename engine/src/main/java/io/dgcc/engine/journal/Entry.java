package io.dgcc.engine.journal;

import io.dgcc.storage.table.RowChange;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One successful call or transaction that changed something. */
public sealed interface Entry {
  /** A call that is redone by running it again. The arrays are not copied. */
  @SuppressWarnings("ArrayRecordComponent") // Entries are never compared.
  record Command(
      Origin origin,
      @Nullable Object[] arguments,
      long number,
      long nowMicros,
      ZoneId zone,
      long seed,
      long[] draws)
      implements Entry {}

  /** The net effect of a plain statement or of an interactive transaction. */
  record Changes(List<RowChange> rows) implements Entry {}
}
