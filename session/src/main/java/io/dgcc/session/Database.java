package io.dgcc.session;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.engine.schedule.Session;
import io.dgcc.planner.prepare.Planner;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.system.RightsScript;
import io.dgcc.planner.system.SchemaScript;
import io.dgcc.recovery.Durability;
import io.dgcc.recovery.Language;
import io.dgcc.recovery.Persistence;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.session.monitor.Logging;
import io.dgcc.session.monitor.Monitor;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An open database: its engine, its planner and, if it is durable, its files. */
public final class Database {
  static {
    Logging.start();
  }

  private final Address address;
  private final Engine engine;
  private final Monitor monitor;
  private final Planner planner;
  final Visitors visitors;
  private final @Nullable Persistence durability;
  private volatile boolean closed;

  /** The session that has run SHUTDOWN, or 0. */
  volatile long closer;

  /** Seconds that the database outlives its last connection; -1 is for ever. */
  volatile long closeDelaySeconds;

  /** Opens a database that is kept in memory or in a directory. */
  static Database open(Address address) {
    long checkpointBytes = address.checkpointBytes();
    Database database =
        new Database(
            address,
            (engine, language) ->
                address.durable()
                    ? Durability.open(
                        Objects.requireNonNullElseGet(address.disk(), Disk::local),
                        address.directory(),
                        checkpointBytes,
                        engine,
                        language)
                    : null);
    try {
      if (address.durable()) {
        database.forgetLastOpening();
      }
      return database;
    } catch (RuntimeException | Error e) {
      database.close();
      throw e;
    }
  }

  /** Makes an empty copy for a cluster to fill. It lasts until it is closed. */
  public static Database replica(
      Address address, BiFunction<Engine, Language, Replication> cluster) {
    return new Database(address, cluster::apply);
  }

  private Database(Address address, BiFunction<Engine, Language, @Nullable Persistence> keeper) {
    this.address = address;
    closeDelaySeconds = address.durable() ? 0 : -1;
    engine = new Engine(address.engineSettings());
    monitor = new Monitor(engine);
    visitors = new Visitors(engine);
    planner = new Planner(engine, monitor::table);
    try {
      durability = keeper.apply(engine, new SqlLanguage(planner));
    } catch (RuntimeException | Error e) {
      engine.close();
      throw e;
    }
    Replication cluster = replication();
    monitor.start(address.url(), durability, () -> cluster == null ? List.of() : cluster.members());
  }

  /** Undoes what was meant to last only while the database was open. */
  private void forgetLastOpening() {
    SchemaScript.afterOpening(engine.catalog()).forEach(this::run);
    forgetLastConnections();
    TemporaryTables.dropGlobalLeftovers(this);
  }

  /** Drops what belonged to the connections of an earlier opening, or of an earlier leader. */
  public void forgetLastConnections() {
    TemporaryTables.dropLocalLeftovers(this);
  }

  /** Runs a statement of the database's own. */
  public void run(String sql) {
    Session session = engine.open(Session.DEFAULT_PRIORITY);
    session.callTimeoutMillis(0);
    session.execute(
        new Call(planner.prepare(sql, Standpoint.of(QualifiedName.PUBLIC)), new Object[0]));
  }

  private record SqlLanguage(Planner planner) implements Language {
    @Override
    public Plan plan(Origin origin) {
      return planner.plan(origin);
    }

    @Override
    public Catalog upgrade(Catalog old) {
      return planner.upgrade(old);
    }

    @Override
    public List<Origin.Definition> script(Catalog catalog) {
      SchemaScript script = SchemaScript.of(catalog);
      return Stream.concat(
              Stream.concat(script.beforeRows().stream(), script.afterRows().stream())
                  .map(step -> new Origin.Definition(step.sql(), step.schema())),
              RightsScript.of(catalog.rights(), true).stream()
                  .map(sql -> new Origin.Definition(sql, QualifiedName.PUBLIC)))
          .toList();
    }
  }

  /** What the first connection asked for. */
  public Address address() {
    return address;
  }

  public Engine engine() {
    return engine;
  }

  public Language language() {
    return new SqlLanguage(planner);
  }

  public Users users() {
    return new Users(engine.catalog().rights());
  }

  public Monitor monitor() {
    return monitor;
  }

  public Planner planner() {
    return planner;
  }

  /** The files, unless the database is in memory alone. */
  public @Nullable Persistence durability() {
    return durability;
  }

  /** The cluster, if the database is one copy of several. */
  public @Nullable Replication replication() {
    return durability instanceof Replication cluster ? cluster : null;
  }

  public boolean isClosed() {
    return closed;
  }

  public boolean isShutDownBy(Client client) {
    return closer == client.session().id();
  }

  public static DbException closedError() {
    return SqlState.DATABASE_CLOSED.error("The database has been shut down");
  }

  /** Closes the database under all its connections. */
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try (monitor;
        engine;
        durability) {
      engine.refuse(closedError());
    }
  }
}
