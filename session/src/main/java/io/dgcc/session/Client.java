package io.dgcc.session;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.schedule.Session;
import io.dgcc.parser.Letters;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.prepare.Planner;
import io.dgcc.planner.prepare.Prepared;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.session.script.ScriptFile;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.rights.Account;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DateTimeText;
import io.dgcc.storage.type.Literals;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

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
  private final Outlook outlook;

  /** Null until the connection names a local temporary table. */
  private volatile @Nullable TemporaryTables temporaryTables;

  private final Zone zone = new Zone();
  private final Transactions transactions;
  private List<String> initNotes = List.of();

  private Client(Address address, @Nullable String user, Supplier<Lease> opening) {
    // What may be wrong with the settings is found before there is a lease to give back.
    int priority = address.priority();
    boolean lower = address.isOn(Setting.DATABASE_TO_LOWER);
    boolean stale = address.reads() == Address.Reads.STALE;
    boolean anyCase = address.isOn(Setting.CASE_INSENSITIVE_IDENTIFIERS);
    this.address = address;
    lease = opening.get();
    database = lease.database();
    session = database.engine().open(priority);
    transactions = new Transactions(session);
    Replication cluster = database.replication();
    if (cluster != null) {
      boolean follows = !cluster.leads();
      session.replicate(follows, follows && stale ? () -> {} : cluster::awaitCurrent);
    }
    outlook =
        new Outlook(
            session, user, address.settings().getOrDefault(Setting.USER, ""), lower, anyCase);
  }

  /** An embedded connection, which may do anything. */
  public static Client connect(Address address) {
    return started(new Client(address, null, () -> Lease.take(address)));
  }

  /**
   * A connection that is held to the privileges of a user, whose password the caller has checked.
   *
   * @param settings what the user asks for, of which those that open a database are ignored
   */
  public static Client logIn(Database database, String login, Map<Setting, String> settings) {
    Account user = database.users().find(login);
    if (user == null) {
      throw SqlState.WRONG_LOGIN.error("Wrong user name or password");
    }
    Address opened = database.address();
    Map<Setting, String> asked = new EnumMap<>(Setting.class);
    asked.putAll(settings);
    asked.remove(Setting.PASSWORD);
    Client client =
        new Client(
            new Address(opened.url(), opened.durable(), opened.name(), asked, opened.disk()),
            user.name(),
            () -> Lease.join(database));
    database.visitors.add(client, user);
    return started(client);
  }

  private static Client started(Client client) {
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
    if (session.isStandby() && address.reads() == Address.Reads.LEADER) {
      throw SqlState.NOT_LEADER.error(
          "This node of the cluster is not its leader; name every node in the URL, or ask for reads=current or reads=stale");
    }
    Map<Setting, String> settings = address.settings();
    for (Setting setting :
        List.of(
            Setting.CATALOG_NAME,
            Setting.LOCK_TIMEOUT,
            Setting.CALL_TIMEOUT,
            Setting.IDLE_TIMEOUT,
            Setting.ISOLATION,
            Setting.TIME_ZONE,
            Setting.DB_CLOSE_DELAY,
            Setting.MODE,
            Setting.DEFAULT_NULL_ORDERING,
            Setting.IGNORECASE,
            Setting.REFERENTIAL_INTEGRITY,
            Setting.H2_CONSTRAINT_NAMES,
            Setting.SCHEMA_SEARCH_PATH,
            Setting.INIT,
            Setting.SCHEMA,
            Setting.AUTOCOMMIT)) {
      String value = settings.get(setting);
      if (value != null && setting == Setting.INIT) {
        requireAdmin("INIT");
        Runner runner = new Runner(this);
        runner.script(ScriptFile.ofText("INIT", value));
        initNotes = runner.notes();
      } else if (value != null && !isIgnored(setting)) {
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
              if (isIgnored(setting)
                  && !value.equalsIgnoreCase(database.address().settings().get(setting))) {
                ignored.add(setting);
              }
            });
    return ignored;
  }

  private boolean isIgnored(Setting setting) {
    return setting.isFixedAtOpening()
        || (setting == Setting.DB_CLOSE_DELAY && standpoint().user() != null);
  }

  /** The {@link Runner#notes} of the INIT script. */
  public List<String> initNotes() {
    return initNotes;
  }

  void set(Setting setting, String value) {
    switch (setting) {
      case LOCK_TIMEOUT -> session.lockTimeoutMillis(setting.millis(value));
      case CALL_TIMEOUT -> session.callTimeoutMillis(setting.millis(value));
      case DB_CLOSE_DELAY -> {
        requireAdmin(setting.toString());
        database.closeDelaySeconds = setting.number(value, -1, Integer.MAX_VALUE);
      }
      case MODE -> define(setting, value, catalog().dialect().modeName());
      case DEFAULT_NULL_ORDERING -> define(setting, value, catalog().dialect().nulls());
      case IGNORECASE ->
          define(setting, String.valueOf(setting.flag(value)), catalog().dialect().ignoreCase());
      case REFERENTIAL_INTEGRITY ->
          define(
              setting,
              String.valueOf(setting.flag(value)),
              catalog().dialect().referentialIntegrity());
      case H2_CONSTRAINT_NAMES ->
          define(setting, String.valueOf(setting.flag(value)), catalog().dialect().h2Names());
      case SCHEMA_SEARCH_PATH -> new Runner(this).run("SET " + setting + " " + value);
      case IDLE_TIMEOUT -> session.idleTimeoutMillis(setting.millis(value));
      case ISOLATION -> transactions.isolation(setting, value);
      case SCHEMA -> schema(value);
      case CATALOG_NAME -> outlook.catalogName(value);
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

  /** Changes a setting of the whole database, which most connections find set already. */
  private void define(Setting setting, String value, Object current) {
    if (!Ascii.equalsIgnoreCase(value, current.toString())) {
      new Runner(this).run("SET " + setting.name() + " " + Literals.quote(value));
    }
  }

  /** Parses a statement as this connection means it now. */
  public Prepared prepare(String sql) {
    return prepare(sql, standpoint().schema());
  }

  /** The same, with another schema current. */
  public Prepared prepare(String sql, String schema) {
    awaitCatalog();
    Standpoint from = standpoint();
    Prepared prepared =
        database
            .planner()
            .prepare(
                outlook.stored(sql),
                schema.equals(from.schema()) ? from : from.along(schema, from.path()));
    return beginsTemporaryTables(prepared) ? prepare(sql, schema) : prepared;
  }

  /**
   * Comes before names are looked up: a current read on a follower must find what the leader has
   * made.
   */
  public void awaitCatalog() {
    if (session.isStandby() && !session.inTransaction()) {
      session.awaitCurrent();
    }
  }

  private boolean beginsTemporaryTables(Prepared prepared) {
    Ddl.CreateTable create =
        temporaryTables == null ? TemporaryTables.creation(prepared.statement()) : null;
    if (create == null || !requireNonNull(create.temporary()).local()) {
      return false;
    }
    outlook.searchTemporaryTables();
    temporaryTables = new TemporaryTables(this);
    return true;
  }

  @Nullable TemporaryTables temporaryTables() {
    return temporaryTables;
  }

  /** Like {@link #prepare}, but texts that differ only in their literals share a plan. */
  public Planner.Shaped shape(String sql) {
    awaitCatalog();
    Planner.Shaped shaped = database.planner().shape(outlook.stored(sql), standpoint());
    return beginsTemporaryTables(shaped.prepared()) ? shape(sql) : shaped;
  }

  /** A procedure whose arguments are its IN and INOUT values in order. */
  public Plan procedure(QualifiedName name) {
    return database.planner().procedure(name, standpoint());
  }

  public Standpoint standpoint() {
    return outlook.standpoint();
  }

  Outlook outlook() {
    return outlook;
  }

  /** {@code CURRENT_USER}. */
  public String user() {
    return session.profile().user();
  }

  /** Throws unless the connection is embedded or an administrator's. */
  public void requireAdmin(String action) {
    standpoint().requireAdmin(action, catalog());
  }

  /**
   * Drops the connection's local temporary tables and its variables. No transaction may be open.
   */
  public void discard() {
    outlook.clearVariables();
    dropTemporaryTables();
  }

  private void dropTemporaryTables() {
    TemporaryTables own = temporaryTables;
    if (own != null) {
      own.drop();
    }
  }

  /** Keeps an object that the connection's calls find in their {@link Profile}. */
  public void attach(Object attachment) {
    outlook.attach(attachment);
  }

  /** Sets the schemas that are searched after the current one. They need not exist. */
  public void searchPath(List<String> schemas) {
    outlook.searchPath(
        schemas.stream().map(name -> Objects.requireNonNullElse(findSchema(name), name)).toList());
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
    return standpoint().schema();
  }

  /** Changes to the schema of this name or, failing that, of this name in upper case. */
  public void schema(String name) {
    if (findSchema(name) == null) {
      awaitCatalog();
    }
    String found = findSchema(name);
    if (found == null) {
      throw SqlState.SCHEMA_NOT_FOUND.error("Schema \"" + name + "\" not found");
    }
    outlook.schema(found);
  }

  private @Nullable String findSchema(String name) {
    for (String spelling : List.of(name, Letters.upper(name), standpoint().shown(name))) {
      if ((catalog().schemas().contains(spelling) && !QualifiedName.isTemporary(spelling))
          || spelling.equals(InformationSchema.NAME)) {
        return spelling;
      }
    }
    return null;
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
        dropTemporaryTables();
      } finally {
        lease.release();
      }
    }
  }
}
