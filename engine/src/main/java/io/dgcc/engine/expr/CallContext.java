package io.dgcc.engine.expr;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.RowChange;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.HostUse;
import io.dgcc.storage.type.TypeKind;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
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

  /** In a replay, the name of the call's zone if this JVM does not know it. */
  protected @Nullable String missingZone;

  /** In a replay of DDL that depended on its JVM, the rows of each table that it filled. */
  protected @Nullable Iterator<List<RowChange>> recordedRows;

  /** Whether the call has used anything that another JVM may do otherwise. */
  protected boolean dependsOnHost;

  /** The text under which the call's DDL is logged, if that is not the text that it ran. */
  protected @Nullable String loggedSql;

  /** Whether generated code has bailed out of this call. */
  protected boolean interpreted;

  /** Null until it is read; then it stands still, as the clock does. */
  private @Nullable Profile profile;

  /** Microseconds since the epoch. */
  public static long readClock() {
    Instant now = Instant.now();
    return now.getEpochSecond() * 1_000_000 + now.getNano() / 1_000;
  }

  /** The offset under which a call with this clock is logged, and so replayed. */
  public static ZoneOffset offsetAt(long micros, ZoneId zone) {
    return zone instanceof ZoneOffset offset
        ? offset
        : zone.getRules()
            .getOffset(Instant.ofEpochSecond(micros == UNREAD ? 0 : micros / 1_000_000));
  }

  /** A context with only this one's clock, zone and profile. */
  public final CallContext frozen() {
    CallContext copy = new CallContext();
    copy.nowMicros = nowMicros;
    copy.zone = zone;
    copy.profile = standingProfile();
    return copy;
  }

  /** Takes the profile of the context that this one works for. */
  final void shareProfile(CallContext owner) {
    profile = owner.standingProfile();
  }

  final Profile standingProfile() {
    if (profile == null) {
      profile = readProfile();
    }
    return profile;
  }

  protected Standing standing() {
    return Standing.NONE;
  }

  /** The profile of the call's connection, as it is now. */
  protected Profile readProfile() {
    return Profile.NONE;
  }

  /** The clock, which is read when it is first wanted. */
  final long now() {
    if (nowMicros == UNREAD) {
      nowMicros = readClock();
    }
    return nowMicros;
  }

  final ZoneId zoneWithRules() {
    dependsOnHost = true;
    return knownZone();
  }

  private ZoneId knownZone() {
    if (missingZone != null) {
      throw new IllegalStateException(
          "a call needs the time zone " + missingZone + ", which this JDK lacks");
    }
    return zone;
  }

  final ZoneOffset offset() {
    return offsetAt(now(), knownZone());
  }

  /** See {@link Frame#zoneFor}. */
  final ZoneId zoneFor(@Nullable Object value, DataType from, DataType to) {
    HostUse use =
        from.kind() == to.kind() && from.kind() != TypeKind.ARRAY
            ? HostUse.NONE
            : HostUse.of(value, from, to);
    if (use == HostUse.NONE) {
      return zone;
    } else if (use == HostUse.OFFSET) {
      return offset();
    }
    return use == HostUse.ZONE && convertsAsOffset(value, from, to) ? zone : zoneWithRules();
  }

  private boolean convertsAsOffset(@Nullable Object value, DataType from, DataType to) {
    ZoneId known = knownZone();
    try {
      return known.getRules().isFixedOffset()
          || Objects.deepEquals(
              Conversions.coerce(value, from, to, known),
              Conversions.coerce(value, from, to, offset()));
    } catch (DbException metAgainByTheCaller) {
      return false;
    }
  }

  /** Takes each row of a plain query in place of its result set, and says whether to go on. */
  protected @Nullable Predicate<@Nullable Object[]> rowTaker() {
    return null;
  }

  /** The call's place in the order. */
  protected long number() {
    return number;
  }

  /** Does something with a counter, which {@code takes} a value from it or else does not. */
  protected long use(Sequence counter, ToLongFunction<Sequence> action, boolean takes) {
    return action.applyAsLong(counter);
  }

  /** What the call's connection last drew from a sequence. */
  protected Sequence.LastDraw lastDraw(Sequence sequence) {
    return new Sequence.LastDraw();
  }

  /** Hears of each table that the call's DDL has filled with rows. */
  protected void filled(Table table) {}

  /** Throws if the call must stop, given that it has run for this much longer. */
  protected void checkAlive(long moreNanos) {}

  /** Hears of each row that the call's own statement inserts. */
  protected void inserted(Table table, int slot) {}
}
