package io.dgcc.planner.postgres;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.base.Suppliers;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import io.dgcc.engine.expr.Frame;
import io.dgcc.planner.postgres.PgObject.Relation;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.planner.system.ShownNames;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One catalogue as PostgreSQL's clients see it. Any thread may ask. */
public final class PgCatalog {
  public static final String SCHEMA = "PG_CATALOG";

  /** Where the dialect sends what clients ask of {@code information_schema}. */
  public static final String INFORMATION_SCHEMA = "PG_INFORMATION_SCHEMA";

  /** Each lives as long as a plan that reads it. */
  private static final Cache<Catalog, PgCatalog> KNOWN =
      CacheBuilder.newBuilder().concurrencyLevel(1).weakKeys().weakValues().build();

  private final Supplier<Inventory> inventory;
  private final Map<PgTable, List<@Nullable Object[]>> rows = new ConcurrentHashMap<>();

  private PgCatalog(Catalog catalog) {
    inventory = Suppliers.memoize(() -> new Inventory(catalog, Tables.RELATIONS));
  }

  public static PgCatalog of(Catalog catalog) {
    return KNOWN.asMap().computeIfAbsent(catalog, PgCatalog::new);
  }

  /** The table of this name, or null if there is none. */
  public static @Nullable SystemTable table(Catalog catalog, QualifiedName name) {
    if (name.schema().equals(INFORMATION_SCHEMA)) {
      return name.name().equals("COLUMNS")
          ? of(catalog).computed(name, StandardColumns.TABLE)
          : standard(catalog, new QualifiedName(InformationSchema.NAME, name.name()));
    }
    PgTable table = name.schema().equals(SCHEMA) ? Tables.ALL.get(name) : null;
    if (table == null) {
      return null;
    }
    return table.equals(ServerTables.SETTINGS)
        ? new SystemTable(name, table.columns, false, PgCatalog::settings)
        : of(catalog).computed(name, table);
  }

  private static @Nullable SystemTable standard(Catalog catalog, QualifiedName name) {
    SystemTable table = InformationSchema.table(catalog, name);
    return table == null ? null : ShownNames.lower(table);
  }

  private SystemTable computed(QualifiedName name, PgTable table) {
    return new SystemTable(
        name,
        table.columns,
        false,
        () -> rows.computeIfAbsent(table, absent -> table.rows(inventory())));
  }

  private static List<@Nullable Object[]> settings(Frame frame) {
    return ServerTables.SETTINGS.values(
        new TreeMap<>(SessionFunctions.session(frame).settings())
            .entrySet().stream()
                .map(
                    entry ->
                        new Row().set("name", entry.getKey()).set("setting", entry.getValue())));
  }

  Inventory inventory() {
    return inventory.get();
  }

  /** The text of a value of a type such as {@code regclass}, for a client in a schema. */
  public String nameOf(PgType type, long oid, String schema) {
    return References.nameOf(inventory(), type, oid, schema);
  }

  /** Holds the tables, so that only a statement that names one pays for making them. */
  private static final class Tables {
    static final ImmutableMap<QualifiedName, PgTable> ALL =
        Maps.uniqueIndex(
            Iterables.concat(
                RelationTables.all(), KeyTables.all(), TypeTables.all(), ServerTables.all()),
            table -> table.name);
    static final ImmutableList<Relation> RELATIONS =
        ALL.values().stream()
            .map(table -> new Relation(table.oid, table.name, 'r', table.columns, null, null, null))
            .collect(toImmutableList());
  }
}
