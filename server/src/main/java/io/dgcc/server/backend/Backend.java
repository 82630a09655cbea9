package io.dgcc.server.backend;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.call.Way;
import io.dgcc.planner.postgres.AdvisoryLocks;
import io.dgcc.planner.postgres.PgSession;
import io.dgcc.planner.prepare.Planner;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.host.Cancels;
import io.dgcc.server.host.Host;
import io.dgcc.server.message.Inbox;
import io.dgcc.server.message.PgState;
import io.dgcc.server.setting.Settings;
import io.dgcc.server.startup.Login;
import io.dgcc.session.Client;
import io.dgcc.session.Command;
import io.dgcc.session.Runner;
import io.dgcc.storage.error.SqlState;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parts of one connection. One thread uses them at a time; any may {@link #cancel}. */
public final class Backend implements PgSession {
  /** A larger result comes from its snapshot as the client reads it. */
  private static final int ROWS_AT_ONCE = 10_000;

  /** Messages and statements that an event loop takes of one connection in a row. */
  private static final int QUICK_STEPS = 512;

  public final Host host;
  public final Client client;
  public final Runner runner;
  public final Settings settings;
  public final Block block;
  public final Names names;
  public final Inbox inbox = new Inbox();
  public final Outbox outbox;
  public final Cancels.Key key;

  /** The statement at work, and more about the work, for the report of a failure. */
  public @Nullable PgStatement current;

  public @Nullable String where;

  final Runnable wake;
  private final Runnable dispatch;
  private final AdvisoryLocks.Holder locks;
  private volatile @Nullable Runnable canceller;
  private int steps;

  /**
   * Sets a connection up.
   *
   * @param wake has the connection look again at what it waits for
   * @param dispatch has the engine run the calls that are queued for batches, soon
   */
  public Backend(
      Host host,
      Login login,
      Client client,
      AdvisoryLocks locks,
      Runnable wake,
      Runnable dispatch) {
    this.host = host;
    this.client = client;
    this.wake = wake;
    this.dispatch = dispatch;
    this.locks = locks.holder();
    runner = new Runner(client);
    runner.fetchSize(ROWS_AT_ONCE);
    settings = new Settings(host, runner, login.parameters());
    names = new Names(host);
    outbox = new Outbox(login.channel());
    block = new Block(this);
    key = host.cancels().register(login.channel(), this::cancel);
    client.attach(this);
  }

  /**
   * A text of dgcc's SQL with no parameters, which shares its plan with those that differ in
   * literals.
   */
  public Command shape(String sql) {
    Planner.Shaped shaped = client.shape(sql);
    if (shaped.arguments().length < shaped.prepared().parameterCount()) {
      throw SqlState.SYNTAX_ERROR.error("Syntax error: a parameter is written $1, not ?");
    }
    return new Command(shaped.prepared(), shaped.arguments());
  }

  /** Begins a call that is no DDL. The connection is woken when it has been answered. */
  public Call start(Command command) {
    Call call = runner.newCall(command, false);
    cancelWith(call::cancel);
    client.session().start(call, wake);
    if (!block.isEntered() && call.way() != Way.READ) {
      dispatch.run();
    }
    return call;
  }

  /** Says how to stop what the connection does from now on. */
  void cancelWith(Runnable action) {
    canceller = action;
    if (runner.isCancelled()) {
      action.run();
    }
  }

  /** Begins work that no earlier cancel request is about. */
  public void rest() {
    canceller = null;
    runner.begin();
  }

  private void cancel() {
    Call oldest = outbox.oldest();
    if (oldest != null) {
      oldest.cancel();
      return;
    }
    runner.cancel();
    Runnable action = canceller;
    if (action != null) {
      action.run();
    }
    wake.run();
  }

  public void beginTurn() {
    steps = 0;
  }

  /**
   * Counts a step of work, so that a connection with much of it leaves the event loop to the
   * others.
   */
  public void step() {
    if (++steps > QUICK_STEPS) {
      Haste.check();
    }
  }

  public void warn(PgState state, String message) {
    tell("WARNING", state.code(), message);
  }

  public void notice(String message) {
    tell("NOTICE", "00000", message);
  }

  private void tell(String severity, String sqlState, String message) {
    if (settings.wants(severity)) {
      outbox.back().beginReport('N', severity, sqlState, message).endReport();
    }
  }

  void endTransaction(boolean committed) {
    settings.endTransaction(committed);
    names.endTransaction(committed);
    if (!outbox.hasFlights()) {
      locks.endTransaction();
    }
  }

  @Override
  public Map<String, String> settings() {
    return settings.all();
  }

  @Override
  public void set(String name, String value, boolean local) {
    settings.set(name, value, local);
  }

  @Override
  public int processId() {
    return key.process();
  }

  @Override
  public AdvisoryLocks.Holder locks() {
    return locks;
  }

  /** Lets go of all that the connection holds beside its client. */
  public void close() {
    names.closePortal("");
    names.closePortals();
    locks.close();
  }
}
