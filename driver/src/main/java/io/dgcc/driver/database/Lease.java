package io.dgcc.driver.database;

import io.dgcc.storage.error.SqlState;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A connection's hold on a database. A JVM opens each database once; each has a lock of its own, so
 * that a long recovery delays no other.
 */
final class Lease {
  private static final ConcurrentMap<Object, Place> PLACES = new ConcurrentHashMap<>();

  /** Where one database is kept from its opening to its closing. Its monitor guards its fields. */
  private static final class Place {
    final Object key;
    @Nullable Database database;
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
          return new Lease(place, database);
        }
      }
    }
  }

  private static Database open(Place place, Address address) {
    try {
      if (address.mustExist() && !(address.durable() && hasFiles(address.directory()))) {
        throw SqlState.DATABASE_NOT_FOUND.error(
            "There is no database at " + address.url() + ", and IFEXISTS is set");
      }
      place.database = new Database(address);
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
        CompletableFuture.delayedExecutor(delaySeconds, TimeUnit.SECONDS)
            .execute(() -> closeIfUnused(given));
      }
    }
  }

  private void closeIfUnused(long leasesGiven) {
    synchronized (place) {
      if (place.leasesGiven == leasesGiven) {
        shutDown();
      }
    }
  }

  /** Closes the database under all its connections. */
  void shutDown() {
    synchronized (place) {
      try {
        database.close();
      } finally {
        PLACES.remove(place.key, place);
      }
    }
  }
}
