package io.dgcc.planner.postgres;

import io.dgcc.engine.call.Haste;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.apply.Computed;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.Nanos;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The functions of the connection: its settings, its advisory locks, and its waits. */
final class SessionFunctions {
  private static final DataType TEXT = DataType.VARCHAR;
  private static final DataType VOID = PgType.VOID.dataType();

  /** How long a wait goes without looking for a cancel or a timeout. */
  private static final long NAP_NANOS = 2_000_000;

  private SessionFunctions() {}

  static void addTo(Library library) {
    library.add(
        "CURRENT_SETTING",
        1,
        2,
        call -> changing(call.taking(TEXT, DataType.BOOLEAN), TEXT, SessionFunctions::setting));
    library.add(
        "SET_CONFIG",
        3,
        3,
        call ->
            effect(
                call.taking(TEXT, TEXT, DataType.BOOLEAN),
                TEXT,
                a -> {
                  acting(a).set(a.text(0), a.text(1), a.get(2).equals(true));
                  return setting(a);
                }));
    library.add(
        "VERSION",
        0,
        0,
        call ->
            changing(
                call,
                TEXT,
                a ->
                    "PostgreSQL "
                        + session(a.frame()).settings().get("server_version")
                        + " on dgcc, 64-bit"));
    library.add(
        "PG_BACKEND_PID",
        0,
        0,
        call -> changing(call, DataType.INTEGER, a -> (long) session(a.frame()).processId()));
    library.add(
        "PG_IS_IN_RECOVERY",
        0,
        0,
        call ->
            changing(
                call,
                DataType.BOOLEAN,
                a ->
                    a.frame().profile().attachment() instanceof PgSession own
                        && "on".equals(own.settings().get("in_hot_standby"))));
    library.add(
        "CLOCK_TIMESTAMP",
        0,
        0,
        call ->
            changing(
                call,
                DataType.TIMESTAMP_TZ,
                a -> OffsetDateTime.now(a.frame().zone()).truncatedTo(ChronoUnit.MICROS)));
    library.add(
        "PG_SLEEP",
        1,
        1,
        call -> effect(call.taking(DataType.DOUBLE), VOID, SessionFunctions::sleep));
    for (String span : List.of("", "XACT_")) {
      boolean ofTransaction = !span.isEmpty();
      library.add(
          "PG_TRY_ADVISORY_" + span + "LOCK",
          1,
          2,
          call ->
              onLock(
                  call, DataType.BOOLEAN, a -> acting(a).locks().tryLock(key(a), ofTransaction)));
      library.add(
          "PG_ADVISORY_" + span + "LOCK",
          1,
          2,
          call ->
              onLock(
                  call,
                  VOID,
                  a -> await(a, () -> acting(a).locks().tryLock(key(a), ofTransaction))));
    }
    library.add(
        "PG_ADVISORY_UNLOCK",
        1,
        2,
        call -> onLock(call, DataType.BOOLEAN, a -> acting(a).locks().unlock(key(a))));
    library.add(
        "PG_ADVISORY_UNLOCK_ALL",
        0,
        0,
        call ->
            effect(
                call,
                VOID,
                a -> {
                  acting(a).locks().unlockAll();
                  return "";
                }));
  }

  static PgSession session(Frame frame) {
    if (frame.profile().attachment() instanceof PgSession session) {
      return session;
    }
    throw DbException.unsupported("Reading a PostgreSQL connection's state on another connection");
  }

  /** The session, for an effect that undoing the call would not take back. */
  private static PgSession acting(Operands a) {
    Haste.check();
    return session(a.frame());
  }

  private static @Nullable Object setting(Operands a) {
    for (Map.Entry<String, String> setting : session(a.frame()).settings().entrySet()) {
      if (setting.getKey().equalsIgnoreCase(a.text(0))) {
        return setting.getValue();
      }
    }
    if (a.size() == 2 && a.get(1).equals(true)) {
      return null;
    }
    throw SqlState.UNKNOWN_SETTING.error("Unknown parameter " + Literals.excerpt(a.text(0)));
  }

  private static Object sleep(Operands a) {
    Haste.check();
    long start = System.nanoTime();
    return await(a, () -> (double) (System.nanoTime() - start) >= a.real(0) * Nanos.SECOND);
  }

  private static String await(Operands a, BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      a.frame().checkAliveNow();
      LockSupport.parkNanos(NAP_NANOS);
    }
    return "";
  }

  private static Expr onLock(Call call, DataType type, Computed.Body body) {
    DataType part = call.size() == 1 ? DataType.BIGINT : DataType.INTEGER;
    return effect(call.taking(part, part), type, body);
  }

  private static Object key(Operands a) {
    return a.size() == 1 ? a.get(0) : List.of(a.get(0), a.get(1));
  }

  /** A node that is evaluated each time that its row is made, and never beforehand. */
  private static Expr changing(Call call, DataType type, Computed.Body body) {
    return changing(call.strict(type, body), type, false);
  }

  /** The same, even if nothing reads its value. */
  private static Expr effect(Call call, DataType type, Computed.Body body) {
    return changing(call.strict(type, body), type, true);
  }

  private static Expr changing(Expr value, DataType type, boolean acts) {
    return new Expr(type, value) {
      @Override
      public boolean hasEffect() {
        return acts;
      }

      @Override
      public Dependency dependency() {
        return Dependency.DATA;
      }

      @Override
      public @Nullable Object eval(Frame frame) {
        return value.eval(frame);
      }
    };
  }
}
