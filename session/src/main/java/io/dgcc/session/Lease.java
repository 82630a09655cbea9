package io.dgcc.session;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A connection's hold on a database. A JVM opens each database once; each has a lock of its own, so
 * that a long recovery delays no other.
 */
final class Lease {
  private static final ConcurrentMap<Object, Place> PLACES = new ConcurrentHashMap<>();

  /** Where one database is kept from its opening to its closing. Its monitor guards its fields. */
  private static final class Place {
    final Object key;
    volatile @Nullable Database database;
    int holders;
    long leasesGiven;

    Place(Object key) {
      this.key = key;
    }
  }

  private final Place place;
  private final Database database;

  private Lease(Place place, Database database) {
    this.place = place;
    this.database = database;
  }

  static Lease take(Address address) {
    Object key =
        address.durable()
            ? Arrays.asList(address.directory(), address.disk())
            : address.name().isEmpty() ? new Object() : address.name();
    while (true) {
      Place place = PLACES.computeIfAbsent(key, Place::new);
      synchronized (place) {
        if (PLACES.get(key) == place) {
          Database database = place.database == null ? open(place, address) : place.database;
          place.holders++;
          place.leasesGiven++;
          place.notifyAll();
          return new Lease(place, database);
        }
      }
    }
  }

  /** A further hold on a database that is open. */
  static Lease join(Database database) {
    if (database.replication() != null) {
      // Its node holds it, and so this is never the last hold.
      Place place = new Place(database);
      place.holders = 2;
      return new Lease(place, database);
    }
    for (Place place : PLACES.values()) {
      if (database.equals(place.database)) {
        synchronized (place) {
          if (!database.isClosed()) {
            place.holders++;
            place.leasesGiven++;
            place.notifyAll();
            return new Lease(place, database);
          }
        }
      }
    }
    throw Database.closedError();
  }

  private static Database open(Place place, Address address) {
    try {
      if (address.isOn(Setting.IF_EXISTS)
          && !(address.durable() && hasFiles(address.directory()))) {
        throw SqlState.DATABASE_NOT_FOUND.error(
            "There is no database at " + address.url() + ", and IFEXISTS is set");
      }
      place.database = Database.open(address);
      return place.database;
    } finally {
      if (place.database == null) {
        PLACES.remove(place.key, place);
      }
    }
  }

  private static boolean hasFiles(Path directory) {
    String[] names = directory.toFile().list();
    return names != null && names.length > 0;
  }

  Database database() {
    return database;
  }

  /** Lets go, once. A database that nobody can reach again, or that has failed, does not linger. */
  void release() {
    synchronized (place) {
      if (--place.holders > 0) {
        return;
      }
      long delaySeconds = database.closeDelaySeconds;
      if (delaySeconds == 0
          || database.address().name().isEmpty()
          || database.engine().refusal() != null) {
        shutDown();
      } else if (delaySeconds > 0) {
        long given = place.leasesGiven;
        // A thread of the JDK's shared timer would keep this class loader for ever.
        Thread closer =
            new Thread(null, () -> closeAfter(delaySeconds, given), "dgcc-closer", 0, false);
        closer.setDaemon(true);
        closer.start();
      }
    }
  }

  private void closeAfter(long delaySeconds, long leasesGiven) {
    long start = System.nanoTime();
    synchronized (place) {
      try {
        while (place.leasesGiven == leasesGiven && !database.isClosed()) {
          long leftNanos = TimeUnit.SECONDS.toNanos(delaySeconds) - (System.nanoTime() - start);
          if (leftNanos <= 0) {
            shutDown();
            return;
          }
          TimeUnit.NANOSECONDS.timedWait(place, leftNanos);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  static void closeUnused() {
    for (Place place : PLACES.values()) {
      synchronized (place) {
        if (place.holders == 0 && place.database != null) {
          try {
            new Lease(place, place.database).shutDown();
          } catch (DbException e) {
            LoggerFactory.getLogger(Lease.class).warn("A database did not close cleanly", e);
          }
        }
      }
    }
  }

  /** Closes the database under all its connections. */
  void shutDown() {
    synchronized (place) {
      try {
        database.close();
      } finally {
        place.notifyAll();
        PLACES.remove(place.key, place);
      }
    }
  }
}
