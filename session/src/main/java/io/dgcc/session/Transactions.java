package io.dgcc.session;

import com.google.common.base.Ascii;
import com.google.common.base.Joiner;
import io.dgcc.engine.schedule.Session;
import io.dgcc.parser.ast.Control;
import io.dgcc.storage.error.SqlState;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A connection's transactions, as both JDBC and SQL control them. */
public final class Transactions {
  private final Session session;

  /** Whether {@code BEGIN} has suspended auto-commit. */
  private volatile boolean begun;

  private volatile int isolation = Levels.SERIALIZABLE;
  private volatile boolean readOnly;

  /** Whether the open transaction has modes of its own. */
  private volatile boolean overridden;

  private final AtomicLong ended = new AtomicLong();
  private volatile @Nullable Runnable beforeBeginning;

  Transactions(Session session) {
    this.session = session;
  }

  public boolean autoCommit() {
    return session.autoCommit();
  }

  public void autoCommit(boolean on) {
    if (on && !autoCommit()) {
      commit();
    }
    begun = false;
    session.autoCommit(on);
  }

  void begin(Control.Modes modes) {
    if (autoCommit()) {
      session.autoCommit(false);
      begun = true;
    }
    override(modes);
  }

  /** Sets modes until the transaction ends. */
  void override(Control.Modes modes) {
    overridden = true;
    if (modes.isolation() != null) {
      session.readCommitted(dropsReadKeys(level(modes.isolation())));
    }
    if (modes.readOnly() != null) {
      session.readOnly(modes.readOnly());
    }
  }

  /** Sets modes for the connection. */
  void set(Control.Modes modes) {
    if (modes.isolation() != null) {
      isolation(level(modes.isolation()));
    }
    if (modes.readOnly() != null) {
      readOnly(modes.readOnly());
    }
  }

  public void commit() {
    try {
      session.commit();
    } finally {
      afterEnd();
    }
  }

  public void rollback() {
    try {
      session.rollback();
    } finally {
      afterEnd();
    }
  }

  private void afterEnd() {
    ended.incrementAndGet();
    if (begun) {
      begun = false;
      session.autoCommit(true);
    }
    if (overridden) {
      overridden = false;
      isolation(isolation);
      readOnly(readOnly);
    }
  }

  /** All that this knows. The last two are the open transaction's own modes. */
  public record State(
      boolean autoCommit,
      boolean begun,
      int isolation,
      boolean readOnly,
      long ended,
      boolean overridden,
      boolean readsCommitted,
      boolean onlyReads) {}

  State state() {
    return new State(
        autoCommit(),
        begun,
        isolation,
        readOnly,
        ended(),
        overridden,
        session.isReadCommitted(),
        session.isReadOnly());
  }

  void restore(State state) {
    autoCommit(state.autoCommit);
    isolation(state.isolation);
    readOnly(state.readOnly);
    begun = state.begun;
    ended.set(state.ended);
    overridden = state.overridden;
    if (overridden) {
      session.readCommitted(state.readsCommitted);
      session.readOnly(state.onlyReads);
    }
  }

  /** How many transactions have been committed or rolled back. */
  public long ended() {
    return ended.get();
  }

  public void savepoint(String name) {
    if (autoCommit()) {
      throw SqlState.INVALID_TRANSACTION_STATE.error(
          "A savepoint needs a transaction; turn auto-commit off first");
    }
    mayBegin();
    session.savepoint(name);
  }

  /** Sets what must be done between one transaction and the next. */
  void beforeBeginning(Runnable work) {
    beforeBeginning = work;
  }

  /** Comes before what may begin a transaction, unless that goes through a {@link Runner}. */
  public void mayBegin() {
    Runnable work = beforeBeginning;
    if (work != null && !autoCommit()) {
      work.run();
    }
  }

  /** The level that was asked for, as one of the {@link Levels}. */
  public int isolation() {
    return isolation;
  }

  public void isolation(int level) {
    isolation = level;
    session.readCommitted(dropsReadKeys(level));
  }

  /** Sets the level by its name, whose words an underscore or a space may part. */
  void isolation(Setting setting, String name) {
    for (Control.Isolation each : Control.Isolation.values()) {
      if (Ascii.equalsIgnoreCase(each.name(), name.replace(' ', '_'))) {
        isolation(level(each));
        return;
      }
    }
    throw setting.invalid(name, "one of " + Joiner.on(", ").join(Control.Isolation.values()));
  }

  public boolean readOnly() {
    return readOnly || session.isStandby();
  }

  public void readOnly(boolean on) {
    readOnly = on;
    session.readOnly(on);
  }

  /** Whether this is one of JDBC's four levels. */
  public static boolean isLevel(int level) {
    return dropsReadKeys(level) || level == Levels.REPEATABLE_READ || level == Levels.SERIALIZABLE;
  }

  private static boolean dropsReadKeys(int level) {
    return level == Levels.READ_UNCOMMITTED || level == Levels.READ_COMMITTED;
  }

  private static int level(Control.Isolation isolation) {
    return switch (isolation) {
      case READ_UNCOMMITTED -> Levels.READ_UNCOMMITTED;
      case READ_COMMITTED -> Levels.READ_COMMITTED;
      case REPEATABLE_READ -> Levels.REPEATABLE_READ;
      case SNAPSHOT, SERIALIZABLE -> Levels.SERIALIZABLE;
    };
  }
}
