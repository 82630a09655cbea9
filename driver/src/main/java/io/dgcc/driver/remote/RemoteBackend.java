package io.dgcc.driver.remote;

import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.backend.PreparedRunner;
import io.dgcc.driver.backend.ProcedureRunner;
import io.dgcc.driver.backend.Submitter;
import io.dgcc.driver.backend.TextRunner;
import io.dgcc.driver.backend.Tools;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Request;
import io.dgcc.driver.protocol.SessionState;
import io.dgcc.driver.protocol.Wanted;
import io.dgcc.session.Database;
import io.dgcc.session.Setting;
import io.dgcc.session.Zone;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A session on a server. What it knows of the session's state comes with the server's replies. */
public final class RemoteBackend implements Backend {
  final Line line;
  private final String url;
  private final long id;
  private final String catalogName;
  private final List<String> warnings;
  private final Zone zone = new Zone();
  private final AtomicBoolean released = new AtomicBoolean();
  private volatile SessionState state =
      new SessionState(QualifiedName.PUBLIC, true, 0, false, null, 0, Protocol.NONE, false);

  /** The first state that had the catalogue's present number. */
  private volatile SessionState version = state;

  private volatile boolean closed;

  private RemoteBackend(ServerAddress address, Link link, @Nullable Failover failover) {
    url = address.url;
    id = link.opened.take(Long.class);
    catalogName = link.opened.take(String.class);
    warnings = link.opened.notes;
    line = new Line(link, failover, this::changeTo);
    line.timeoutMillis(address.networkMillis());
  }

  public static RemoteBackend connect(ServerAddress address) {
    UUID connection = UUID.randomUUID();
    ZoneId local = ZoneId.systemDefault();
    Consumer<Encoder> login =
        out ->
            out.value(connection)
                .text(local.getId())
                .text(local.getRules().getOffset(Instant.now()).getId())
                .list(
                    address.sessionSettings.entrySet(),
                    (to, each) -> to.text(each.getKey().name()).text(each.getValue()));
    Failover failover = address.failsOver() ? new Failover(address, login) : null;
    Link link;
    try {
      link =
          failover != null
              ? failover.first()
              : new Attempt(address, address.nodes.get(0), address.connectMillis())
                  .open(
                      Wanted.ANY,
                      address.sessionSettings.containsKey(Setting.INIT),
                      login.andThen(out -> out.flag(false)));
    } catch (IOException e) {
      throw SqlState.CANNOT_CONNECT.error(
          "Cannot connect to " + address.url + ": " + e.getMessage(), e);
    }
    try {
      return new RemoteBackend(address, link, failover);
    } catch (RuntimeException | Error e) {
      link.close();
      throw e;
    }
  }

  private void changeTo(SessionState next) {
    if (!Objects.equals(next.zone(), state.zone())) {
      zone.set(next.zone() == null ? null : ZoneId.of(next.zone()));
    }
    if (next.catalog() != version.catalog()) {
      version = next;
    }
    state = next;
  }

  /** An object that stays the same until a reply shows another catalogue. */
  SessionState version() {
    return version;
  }

  @Override
  public String url() {
    return url;
  }

  @Override
  public long id() {
    return id;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public Zone zone() {
    return zone;
  }

  @Override
  public String catalogName() {
    return catalogName;
  }

  @Override
  public String schema() {
    return state.schema();
  }

  @Override
  public void schema(String name) {
    line.ask(Request.SET_SCHEMA, out -> out.text(name));
  }

  @Override
  public boolean autoCommit() {
    return state.autoCommit();
  }

  @Override
  public void autoCommit(boolean on) {
    boolean commits = on && !autoCommit();
    line.ask(Request.SET_AUTO_COMMIT, out -> out.flag(on), new Reply(() -> commits));
  }

  @Override
  public int isolation() {
    return state.isolation();
  }

  @Override
  public void isolation(int level) {
    line.ask(Request.SET_ISOLATION, out -> out.number(level));
  }

  @Override
  public boolean readOnly() {
    return state.readOnly();
  }

  @Override
  public void readOnly(boolean on) {
    line.ask(Request.SET_READ_ONLY, out -> out.flag(on));
  }

  @Override
  public void commit() {
    boolean commits = !autoCommit();
    line.ask(Request.COMMIT, none -> {}, new Reply(() -> commits));
  }

  @Override
  public void rollback() {
    line.ask(Request.ROLLBACK, none -> {});
  }

  @Override
  public void savepoint(String name) {
    line.ask(Request.SAVEPOINT, out -> out.text(name));
  }

  @Override
  public void rollbackTo(String savepoint) {
    line.ask(Request.ROLLBACK_TO, out -> out.text(savepoint));
  }

  @Override
  public void releaseSavepoint(String name) {
    line.ask(Request.RELEASE_SAVEPOINT, out -> out.text(name));
  }

  @Override
  public long transactionsEnded() {
    return state.transactionsEnded();
  }

  @Override
  public TextRunner statement() {
    return new RemoteText(this);
  }

  @Override
  public PreparedRunner prepare(String sql) {
    return new RemotePrepared(this, sql);
  }

  @Override
  public DatabaseMetaData metaData(Connection connection) {
    return RemoteMetaData.of(connection, this);
  }

  @Override
  public @Nullable Database database() {
    return null;
  }

  @Override
  public int networkTimeoutMillis() {
    return line.timeoutMillis();
  }

  @Override
  public void networkTimeoutMillis(int millis) {
    line.timeoutMillis(millis);
  }

  @Override
  public boolean isValid(long timeoutMillis) {
    return !isClosed() && line.ping(timeoutMillis);
  }

  @Override
  public boolean isClosed() {
    return closed || state.shutDown() || line.lost() != null;
  }

  @Override
  public void abort() {
    closed = true;
    line.abort();
  }

  @Override
  public ProcedureRunner procedure(QualifiedName name) {
    Reply reply = line.ask(Request.FIND_PROCEDURE, out -> out.name(name));
    QualifiedName found = new QualifiedName(reply.take(String.class), reply.take(String.class));
    return new ProcedureRunner() {
      @Override
      public void submit(@Nullable Object[] arguments, boolean ofOneClass, Submitter submitter) {
        line.submit(found, arguments, ofOneClass, autoCommit(), submitter);
      }

      @Override
      public void noteCancellation() {
        line.outbox.noteCancellation();
      }
    };
  }

  @Override
  public Tools tools() {
    return new RemoteTools(line);
  }

  @Override
  public void checkOpen() throws SQLException {
    checkNotClosedByUser();
    DbException reason = state.shutDown() ? Database.closedError() : line.lost();
    if (reason != null) {
      throw Errors.of(reason);
    }
  }

  @Override
  public void checkNotClosedByUser() throws SQLException {
    if (closed) {
      throw Errors.closed("connection");
    }
  }

  @Override
  public void close() {
    closed = true;
    if (released.compareAndSet(false, true)) {
      line.close();
    }
  }
}
