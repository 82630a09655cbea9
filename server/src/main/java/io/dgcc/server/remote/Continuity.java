package io.dgcc.server.remote;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import io.dgcc.driver.protocol.Resumption;
import io.dgcc.engine.schedule.Session;
import io.dgcc.session.Address;
import io.dgcc.session.Client;
import io.dgcc.session.Folder;
import io.dgcc.session.Replication;
import io.dgcc.session.Setting;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What makes a session one of several in a row, for a client of a cluster that may fail over. Such
 * a client gets its answers in the order of their numbers, so one number says which it has.
 */
final class Continuity implements Folder.Holder {
  /** What the first session's login has done, for the connection or for the whole database. */
  private static final ImmutableSet<Setting> ONLY_AT_FIRST =
      Sets.immutableEnumSet(
          Setting.INIT,
          Setting.SCHEMA,
          Setting.SCHEMA_SEARCH_PATH,
          Setting.MODE,
          Setting.DEFAULT_NULL_ORDERING,
          Setting.IGNORECASE,
          Setting.REFERENTIAL_INTEGRITY,
          Setting.H2_CONSTRAINT_NAMES);

  final Resumption from;
  final Book book = new Book();
  final Keepsakes keepsakes = new Keepsakes();
  private final Client client;
  private final Replication cluster;
  private final Consumer<DbException> hangUp;
  private final Address.Reads reads;
  private @Nullable Folder folder;
  private @Nullable Clerk clerk;
  private boolean lostTables;
  private long catalog;

  Continuity(Client client, Replication cluster, Resumption from, Consumer<DbException> hangUp) {
    this.client = client;
    this.cluster = cluster;
    this.from = from;
    this.hangUp = hangUp;
    reads = client.address().reads();
  }

  static void dropWhatWasDone(Map<Setting, String> settings) {
    settings.keySet().removeAll(ONLY_AT_FIRST);
  }

  static DbException transactionLost() {
    return SqlState.DEADLOCK.error(
        "The transaction was rolled back when the connection failed over; end it, and run it again");
  }

  static DbException tablesLost() {
    return SqlState.CONNECTION_CLOSED.error(
        "The connection cannot fail over, since its local temporary tables are gone");
  }

  /** Makes a new session go on where the last one stopped. */
  void start(UUID connection) {
    Session session = client.session();
    if (from.isLater()) {
      Keepsakes.Kept kept = Keepsakes.read(from.keepsakes());
      kept.bearings().restore(client, kept.variables());
      if (kept.bearings().inTransaction() || (from.hasCalled() && !session.autoCommit())) {
        session.assumeLostTransaction(transactionLost());
      }
      lostTables = kept.bearings().hasTemporaryTables();
      catalog = kept.catalog();
    }
    if (reads == Address.Reads.LEADER) {
      claimFolder(connection);
    } else {
      // It writes on no node, since the next may be a follower, and so it needs no receipts.
      session.replicate(true, reads == Address.Reads.CURRENT ? this::awaitCurrent : () -> {});
      session.awaitCurrent();
    }
  }

  private void claimFolder(UUID connection) {
    String user = requireNonNull(client.standpoint().user());
    boolean mustExist = from.lastSent() > from.acknowledged();
    folder =
        cluster.claim(
            new Folder.Claim(user, connection, from.generation(), from.keepMillis(), mustExist),
            this);
    if (folder == null) {
      throw SqlState.CONNECTION_CLOSED.error(
          "The connection was away for too long, and the cluster no longer has its answers");
    }
    clerk = new Clerk(client, folder, book, from, lostTables);
    client.session().registrar(clerk);
  }

  /** Another node may be able to, so the failure is no answer. */
  private void awaitCurrent() {
    try {
      cluster.awaitCurrent();
    } catch (DbException e) {
      if (e.is(SqlState.NOT_LEADER)) {
        hangUp.accept(e);
      }
      throw e;
    }
  }

  /** Null for a connection that only reads. */
  @Nullable Clerk clerk() {
    return clerk;
  }

  /** The last number that an earlier session gave to a catalogue. */
  long catalog() {
    return catalog;
  }

  boolean needsCluster() {
    return reads != Address.Reads.STALE;
  }

  /** Whether failures may now come from the node's giving up, and not from the calls. */
  boolean isMute() {
    return cluster.isLost() && !client.database().isShutDownBy(client);
  }

  @Override
  public void evict() {
    hangUp.accept(SqlState.CONNECTION_BROKEN.error("The connection has come back another way"));
  }

  @Override
  public Folder.Sheet takeDue() {
    return book.takeDue();
  }

  @Override
  public long acknowledged() {
    return book.acknowledged();
  }

  /** Comes after the session has closed. */
  void leave(boolean forGood) {
    if (folder != null) {
      folder.leave(forGood);
    }
  }
}
