package io.dgcc.planner.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import io.dgcc.storage.schema.QualifiedName;

/**
 * An object's OID is a hash of its kind and name, so nothing is stored for it and it is the same
 * after a restart. {@link PgCatalog} moves the later of two objects that meet.
 */
public final class Oids {
  /** PostgreSQL's own objects have smaller ones, and tools tell them apart by that. */
  private static final long FIRST = 16_384;

  private static final long FIRST_OF_SYSTEM = 13_001;

  private Oids() {}

  public static int relation(QualifiedName name) {
    return (int) of("relation", name.toSql());
  }

  static long of(String kind, String name) {
    long hash = Hashing.farmHashFingerprint64().hashString(kind + ' ' + name, UTF_8).asLong();
    return FIRST + Math.floorMod(hash, Integer.MAX_VALUE - FIRST);
  }

  /** The OID of one of the system's own objects that has no well-known one. */
  static long ofSystem(String name) {
    return FIRST_OF_SYSTEM + of("system", name) % (FIRST - FIRST_OF_SYSTEM);
  }
}
