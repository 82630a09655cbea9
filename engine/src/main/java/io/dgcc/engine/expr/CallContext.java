package io.dgcc.engine.expr;

import io.dgcc.storage.table.Table;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** All that a call draws from outside the data. With its arguments, it is enough to replay it. */
public class CallContext {
  /** The clock of a call that has not read it yet. */
  public static final long UNREAD = Long.MIN_VALUE;

  /** The call's place in the order, which names the rows that it adds to a table with no key. */
  protected long number;

  protected long nowMicros = UNREAD;
  protected ZoneId zone = ZoneOffset.UTC;
  protected long seed;
  protected long maxRows = Long.MAX_VALUE;

  /** In a replay, the values that the call drew from counters when it first ran. */
  protected long @Nullable [] recordedDraws;

  /** Whether generated code has bailed out of this call. */
  boolean interpreted;

  /** Microseconds since the epoch. */
  public static long readClock() {
    Instant now = Instant.now();
    return now.getEpochSecond() * 1_000_000 + now.getNano() / 1_000;
  }

  /** Throws if the call must stop, given that it has run for this much longer. */
  protected void checkAlive(long moreNanos) {}

  /** Hears of each row that the call's own statement inserts. */
  protected void inserted(Table table, int slot) {}
}
