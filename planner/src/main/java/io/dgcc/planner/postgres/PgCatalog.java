package io.dgcc.planner.postgres;

import com.google.common.base.Suppliers;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import java.util.function.Supplier;

/** One catalogue as PostgreSQL's clients see it. Any thread may ask. */
public final class PgCatalog {
  public static final String SCHEMA = "PG_CATALOG";

  /** Where the dialect sends what clients ask of {@code information_schema}. */
  public static final String INFORMATION_SCHEMA = "PG_INFORMATION_SCHEMA";

  /** Each lives as long as a plan that reads it. */
  private static final Cache<Catalog, PgCatalog> KNOWN =
      CacheBuilder.newBuilder().concurrencyLevel(1).weakKeys().weakValues().build();

  private final Supplier<Inventory> inventory;

  private PgCatalog(Catalog catalog) {
    inventory = Suppliers.memoize(() -> new Inventory(catalog, List.of()));
  }

  public static PgCatalog of(Catalog catalog) {
    return KNOWN.asMap().computeIfAbsent(catalog, PgCatalog::new);
  }

  /** The text of a value of a type such as {@code regclass}, for a client in a schema. */
  public String nameOf(PgType type, long oid, String schema) {
    return inventory
        .get()
        .get(PgObject.class, oid)
        .map(object -> PgNames.toSql(object.name(), schema))
        .orElse(type.isReference() && oid == 0 ? "-" : Long.toString(oid));
  }
}
