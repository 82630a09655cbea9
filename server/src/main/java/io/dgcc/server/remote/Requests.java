package io.dgcc.server.remote;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import com.google.common.base.Enums;
import io.dgcc.driver.local.LocalBackend;
import io.dgcc.driver.protocol.Decoder;
import io.dgcc.driver.protocol.MetaMethods;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Request;
import io.dgcc.driver.protocol.Resumption;
import io.dgcc.driver.protocol.SessionState;
import io.dgcc.driver.result.JdbcResultSet;
import io.dgcc.engine.program.Failures;
import io.dgcc.server.host.Host;
import io.dgcc.server.host.Limit;
import io.dgcc.server.startup.Login;
import io.dgcc.session.Client;
import io.dgcc.session.Database;
import io.dgcc.session.Replication;
import io.dgcc.session.Setting;
import io.dgcc.session.login.Verifier;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.Literals;
import java.lang.ref.WeakReference;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Carries out a connection's requests, on its worker. Each is first read whole: a fault in that
 * ends the connection, while a failure of the work is only the reply.
 */
final class Requests {
  /** The ways in which the server ends a connection. Any thread may use them. */
  interface Ending {
    /** Begins nothing more, and first answers what it has begun. */
    void part(DbException reason);

    /** Answers nothing more. */
    void hangUp(DbException reason);
  }

  final Cursors cursors;
  private final Host host;
  private final Login login;

  /** What the login was checked against. A client may open its session any time after that. */
  private final Verifier verifier;

  private final ReplyWriter reply;
  private final Statements statements;
  private final Outlet outlet;
  private final Cancellations cancellations;
  private final Ending ending;
  private volatile @Nullable LocalBackend backend;
  private volatile @Nullable Continuity continuity;
  private Runnable unwatch = () -> {};

  /** Whether the client has closed the connection with every answer in hand. */
  private boolean settled;

  private volatile @Nullable UUID connectionId;
  private @Nullable SessionState told;
  private WeakReference<@Nullable Catalog> catalog = new WeakReference<>(null);
  private long catalogNumber;

  Requests(Host host, Login login, Outlet outlet, Cancellations cancellations, Ending ending) {
    this.outlet = outlet;
    this.cancellations = cancellations;
    this.ending = ending;
    this.host = host;
    this.login = login;
    verifier = host.logins().verifier(login.user());
    cursors = new Cursors(host.limit(Limit.PREPARED_STATEMENTS));
    reply = new ReplyWriter(outlet, cursors);
    statements = new Statements(reply, cancellations, recentLimit(host), this::catalogNumber);
  }

  /** How many texts, and how many procedures, a client may have the server remember. */
  static int recentLimit(Host host) {
    return Math.min(Protocol.RECENT, host.limit(Limit.PREPARED_STATEMENTS));
  }

  /** The id that the client chose, which would stay the same if it came back. */
  @Nullable UUID connectionId() {
    return connectionId;
  }

  LocalBackend backend() {
    LocalBackend open = backend;
    if (open == null) {
      throw Protocol.violation("no session is open");
    }
    return open;
  }

  /** Null unless the client may fail over. */
  @Nullable Continuity continuity() {
    return continuity;
  }

  @Nullable Clerk clerk() {
    Continuity known = continuity;
    return known == null ? null : known.clerk();
  }

  /** What a ping is told. */
  boolean isWell() {
    LocalBackend session = backend;
    if (session == null) {
      return false;
    }
    Database database = session.database();
    Continuity known = continuity;
    return database.engine().refusal() == null
        && (known == null
            || !known.needsCluster()
            || requireNonNull(database.replication()).isWell());
  }

  void carryOut(Request kind, long number, Decoder in) {
    Runnable work = kind == Request.OPEN ? open(in) : read(kind, number, in, backend());
    in.end();
    DbException failure = null;
    Clerk clerk = clerk();
    if (clerk != null) {
      clerk.beginRequest(number);
    }
    try {
      if (kind != Request.OPEN && kind != Request.CLOSE && backend().isClosed()) {
        throw requireNonNullElseGet(backend().client().session().refusal(), Database::closedError);
      }
      if (kind == Request.META_DATA || kind == Request.DEFINITIONS) {
        confirmCatalog();
      }
      work.run();
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      failure = Failures.of(e);
    }
    DbException untold = clerk == null ? null : clerk.endRequest();
    failure = untold == null ? failure : untold;
    tellState();
    if (failure != null) {
      reply.failure(failure);
    }
    reply.end();
  }

  /** What lists the catalogue makes no call, and so would miss a cluster's guard of reads. */
  private void confirmCatalog() {
    if (backend().database().replication() != null) {
      backend().client().session().snapshot().close();
    }
  }

  private Runnable read(Request kind, long number, Decoder in, LocalBackend session) {
    return switch (kind) {
      case SET_SCHEMA -> with(in.text(), session::schema);
      case SET_AUTO_COMMIT -> with(in.flag(), session::autoCommit);
      case SET_ISOLATION -> with(Keepsakes.level(in.size()), session::isolation);
      case SET_READ_ONLY -> with(in.flag(), session::readOnly);
      case COMMIT -> session::commit;
      case ROLLBACK -> session::rollback;
      case SAVEPOINT -> with(in.text(), session::savepoint);
      case ROLLBACK_TO -> with(in.text(), session::rollbackTo);
      case RELEASE_SAVEPOINT -> with(in.text(), session::releaseSavepoint);
      case FETCH -> {
        long cursor = in.number();
        yield with(in.size(), rows -> reply.add(cursors.fetch(cursor, rows)));
      }
      case FIND_PROCEDURE ->
          with(
              in.name(),
              name -> {
                QualifiedName found = session.procedure(name).name();
                reply.value(found.schema());
                reply.value(found.name());
              });
      case META_DATA ->
          with(MetaMethods.read(in), call -> describe(call.apply(session.metaData(null))));
      case DUMP -> {
        boolean data = in.flag();
        yield with(in.flag(), drop -> session.tools().dump(data, drop, reply::line));
      }
      case DEFINITIONS -> () -> session.tools().definitions().forEach(reply::line);
      case VERIFY -> () -> reply.add(session.tools().verify());
      case HAS_UNCOMMITTED_CHANGES -> () -> reply.value(session.tools().hasUncommittedChanges());
      case CLOSE ->
          () -> {
            Continuity known = continuity;
            settled = known != null && known.acknowledged() == number - 1;
            session.close();
          };
      default -> statements.read(kind, number, in, session);
    };
  }

  private static <T> Runnable with(T field, Consumer<T> work) {
    return () -> work.accept(field);
  }

  private void describe(@Nullable Object answer) {
    if (answer instanceof JdbcResultSet listing) {
      reply.add(listing.toRows());
    } else {
      reply.value(answer);
    }
  }

  private Runnable open(Decoder in) {
    String version = login.parameters().get(Login.OWN_PROTOCOL);
    if (!Protocol.VERSION.equals(version)) {
      throw SqlState.CANNOT_CONNECT.error(
          "This server speaks version "
              + Protocol.VERSION
              + " of dgcc's protocol; use the driver of its release");
    } else if (connectionId != null || !(in.value() instanceof UUID id)) {
      throw Protocol.violation("a session opens once, with an id");
    } else {
      connectionId = id;
    }
    ZoneId zone = zone(in.text(), in.text());
    List<Map.Entry<String, String>> settings = in.list(each -> Map.entry(each.text(), each.text()));
    Resumption from = in.flag() ? Resumption.read(in) : null;
    return () -> logIn(zone, settings, from);
  }

  /** The client's zone or, if this JVM does not know it, its offset now. */
  private static ZoneId zone(String id, String offset) {
    for (String name : List.of(id, offset)) {
      try {
        return ZoneId.of(name);
      } catch (DateTimeException unknown) {
        // The next may do.
      }
    }
    throw Protocol.violation("it names no zone");
  }

  private void logIn(
      ZoneId zone, List<Map.Entry<String, String>> asked, @Nullable Resumption from) {
    Map<Setting, String> settings = new EnumMap<>(Setting.class);
    for (Map.Entry<String, String> each : asked) {
      Setting setting = Enums.getIfPresent(Setting.class, each.getKey()).orNull();
      if (setting == null) {
        throw SqlState.UNKNOWN_SETTING.error(
            "This server has no setting " + Literals.excerpt(each.getKey()));
      }
      settings.put(setting, each.getValue());
    }
    if (from != null && from.isLater()) {
      Continuity.dropWhatWasDone(settings);
    }
    // INIT must find the client's zone.
    boolean local = settings.getOrDefault(Setting.TIME_ZONE, "LOCAL").equalsIgnoreCase("LOCAL");
    if (local) {
      settings.put(Setting.TIME_ZONE, zone.getId());
    }
    if (!verifier.equals(host.logins().verifier(login.user()))) {
      throw SqlState.WRONG_LOGIN.error("The user or the password has changed since the login");
    }
    Client client = Client.logIn(host.database(), login.user(), settings);
    backend = new LocalBackend(client);
    client.zone().local(zone);
    if (local && client.zone().id().equals(zone)) {
      client.zone().set(null);
    }
    client.session().limitIdleMillis(host.limit(Limit.IDLE_TRANSACTION_MILLIS));
    Replication cluster = client.database().replication();
    if (cluster != null) {
      join(client, cluster, from);
    } else if (from != null && from.isLater()) {
      abort();
      throw SqlState.NOT_LEADER.error("This server is no node of a cluster");
    }
    backend().warnings().forEach(reply::note);
    reply.value(client.session().id());
    reply.value(backend().catalogName());
    reply.value(host.limit(Limit.MESSAGE_BYTES));
    reply.value(recentLimit(host));
    reply.value(continuity != null);
  }

  private void join(Client client, Replication cluster, @Nullable Resumption from) {
    unwatch =
        cluster.whenLost(
            () -> {
              DbException reason =
                  SqlState.NOT_LEADER.error(
                      "This node no longer serves the connection, as after a change of leader; connect again");
              if (client.database().isShutDownBy(client)) {
                return;
              } else if (from == null) {
                ending.part(reason);
              } else {
                ending.hangUp(reason);
              }
            });
    if (from == null) {
      return;
    }
    Continuity made = new Continuity(client, cluster, from, ending::hangUp);
    outlet.muteWhen(made::isMute);
    continuity = made;
    try {
      made.start(requireNonNull(connectionId));
    } catch (RuntimeException | Error e) {
      // No call may run without its receipt.
      abort();
      throw e;
    }
    catalogNumber = made.catalog();
    cursors.beginGeneration(from.generation());
    Clerk clerk = made.clerk();
    if (clerk != null) {
      cancellations.spare(clerk.lastEarlier());
    }
  }

  private long catalogNumber() {
    Catalog now = backend().client().catalog();
    if (!catalog.refersTo(now)) {
      catalog = new WeakReference<>(now);
      catalogNumber++;
    }
    return catalogNumber;
  }

  private void tellState() {
    LocalBackend session = backend;
    if (session == null) {
      return;
    }
    ZoneId zone = session.zone().chosen();
    SessionState state =
        new SessionState(
            session.schema(),
            session.autoCommit(),
            session.isolation(),
            session.readOnly(),
            zone == null ? null : zone.getId(),
            session.transactionsEnded(),
            catalogNumber(),
            session.isClosed() && !session.client().isClosedByUser());
    if (!state.equals(told)) {
      told = state;
      reply.state(state);
    }
    Continuity known = continuity;
    if (known != null) {
      known.keepsakes.tell(session.client(), state.catalog(), reply);
    }
  }

  /** Hears, on the event loop, that a request or a call has been cancelled. */
  void noteCancellation() {
    statements.cancelIfAsked();
    LocalBackend session = backend;
    if (session != null) {
      session.client().session().noteCancellation();
    }
  }

  /** Fails what runs and waits. Any thread may ask. */
  void abort() {
    LocalBackend session = backend;
    if (session != null) {
      session.abort();
    }
  }

  void close() {
    LocalBackend session = backend;
    Continuity known = continuity;
    unwatch.run();
    try {
      if (session != null) {
        session.close();
      }
    } finally {
      if (known != null) {
        known.leave(settled);
      }
    }
  }
}
