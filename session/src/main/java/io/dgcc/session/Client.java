package io.dgcc.session;

import io.dgcc.engine.schedule.Session;
import io.dgcc.session.script.ScriptFile;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DateTimeText;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * One connection's session, settings and transaction. Failures are thrown as {@link DbException}.
 */
public final class Client {
  private final Address address;
  private final Lease lease;
  private final Database database;
  private final Session session;
  private final AtomicBoolean released = new AtomicBoolean();
  private volatile boolean closed;
  private volatile String schema = QualifiedName.PUBLIC;
  private final Zone zone = new Zone();
  private final Transactions transactions;
  private List<String> initNotes = List.of();

  private Client(Address address) {
    int priority = address.priority();
    this.address = address;
    lease = Lease.take(address);
    database = lease.database();
    session = database.engine().open(priority);
    transactions = new Transactions(session);
  }

  public static Client connect(Address address) {
    Client client = new Client(address);
    try {
      client.start();
      return client;
    } catch (RuntimeException | Error e) {
      client.close();
      throw e;
    }
  }

  /** Closes the databases that outlive their connections and have none now. */
  public static void closeUnusedDatabases() {
    Lease.closeUnused();
  }

  private void start() {
    DbException refusal = database.engine().refusal();
    if (refusal != null) {
      throw refusal;
    }
    Map<Setting, String> settings = address.settings();
    for (Setting setting :
        List.of(
            Setting.LOCK_TIMEOUT,
            Setting.CALL_TIMEOUT,
            Setting.IDLE_TIMEOUT,
            Setting.ISOLATION,
            Setting.TIME_ZONE,
            Setting.DB_CLOSE_DELAY,
            Setting.INIT,
            Setting.SCHEMA,
            Setting.AUTOCOMMIT)) {
      String value = settings.get(setting);
      if (value != null && setting == Setting.INIT) {
        Runner runner = new Runner(this);
        runner.script(ScriptFile.ofText("INIT", value));
        initNotes = runner.notes();
      } else if (value != null) {
        set(setting, value);
      }
    }
  }

  /**
   * The settings that this connection asked for in vain, since the database was open with others.
   */
  public List<Setting> ignoredSettings() {
    List<Setting> ignored = new ArrayList<>();
    address
        .settings()
        .forEach(
            (setting, value) -> {
              if (setting.isFixedAtOpening()
                  && !value.equalsIgnoreCase(database.address().settings().get(setting))) {
                ignored.add(setting);
              }
            });
    return ignored;
  }

  /** The {@link Runner#notes} of the INIT script. */
  public List<String> initNotes() {
    return initNotes;
  }

  void set(Setting setting, String value) {
    switch (setting) {
      case LOCK_TIMEOUT -> session.lockTimeoutMillis(setting.millis(value));
      case CALL_TIMEOUT -> session.callTimeoutMillis(setting.millis(value));
      case DB_CLOSE_DELAY ->
          database.closeDelaySeconds = setting.number(value, -1, Integer.MAX_VALUE);
      case IDLE_TIMEOUT -> session.idleTimeoutMillis(setting.millis(value));
      case ISOLATION -> transactions.isolation(setting, value);
      case SCHEMA -> schema(value);
      case AUTOCOMMIT -> transactions.autoCommit(setting.flag(value));
      case TIME_ZONE -> {
        try {
          zone.set(value.equalsIgnoreCase("LOCAL") ? null : DateTimeText.zone(value));
        } catch (DateTimeException e) {
          throw setting.invalid(value, "LOCAL, an offset or the name of a zone");
        }
        session.zone(zone.id());
      }
      default -> throw DbException.unsupported("Changing " + setting + " after connecting");
    }
  }

  public Address address() {
    return address;
  }

  public Database database() {
    return database;
  }

  public Catalog catalog() {
    return database.engine().catalog();
  }

  public Session session() {
    return session;
  }

  public Transactions transactions() {
    return transactions;
  }

  public Zone zone() {
    return zone;
  }

  public String schema() {
    return schema;
  }

  /** Changes to the schema of this name or, failing that, of this name in upper case. */
  public void schema(String name) {
    for (String spelling : List.of(name, name.toUpperCase(Locale.ROOT))) {
      if (catalog().schemas().contains(spelling) || spelling.equals("INFORMATION_SCHEMA")) {
        schema = spelling;
        return;
      }
    }
    throw SqlState.SCHEMA_NOT_FOUND.error("Schema \"" + name + "\" not found");
  }

  public boolean isClosed() {
    return closed || database.isClosed();
  }

  public boolean isClosedByUser() {
    return closed;
  }

  void shutDown() {
    transactions.commit();
    lease.shutDown();
  }

  /** Fails the calls that are running or waiting. {@link #close} must follow. */
  public void abort() {
    closed = true;
    session.abort();
  }

  /** Waits for the calls handed in so far, and rolls back the open transaction. */
  public void close() {
    closed = true;
    if (released.compareAndSet(false, true)) {
      try {
        session.close();
      } finally {
        lease.release();
      }
    }
  }
}
