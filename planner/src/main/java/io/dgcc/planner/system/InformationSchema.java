package io.dgcc.planner.system;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedMap;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tables that describe a catalogue. They have the columns of H2's, which tools ask for by name;
 * a column is NULL, and a table empty, where it describes a feature that dgcc lacks.
 */
public final class InformationSchema {
  public static final String NAME = "INFORMATION_SCHEMA";

  /** The name of the database, wherever SQL or JDBC wants one before the schema's. */
  public static final String CATALOG_NAME = Standpoint.CATALOG_NAME;

  /** The tables that {@link Semantics#V1} lists. */
  static final ImmutableSet<String> V1_TABLES =
      ImmutableSet.of(
          "CHECK_CONSTRAINTS",
          "COLUMNS",
          "CONSTANTS",
          "CONSTRAINT_COLUMN_USAGE",
          "DOMAINS",
          "DOMAIN_CONSTRAINTS",
          "ELEMENT_TYPES",
          "ENUM_VALUES",
          "FIELDS",
          "INDEXES",
          "INDEX_COLUMNS",
          "INFORMATION_SCHEMA_CATALOG_NAME",
          "KEY_COLUMN_USAGE",
          "PARAMETERS",
          "REFERENTIAL_CONSTRAINTS",
          "ROUTINES",
          "SCHEMATA",
          "SEQUENCES",
          "SETTINGS",
          "SYNONYMS",
          "TABLES",
          "TABLE_CONSTRAINTS",
          "TRIGGERS",
          "VIEWS");

  private InformationSchema() {}

  /** The table of this name, or null if there is none. */
  public static @Nullable SystemTable table(Catalog catalog, QualifiedName name) {
    return table(catalog, name, false);
  }

  /**
   * The same with row counts and identities' positions, which no routine may see since they depend
   * on timing.
   */
  public static @Nullable SystemTable withFigures(Catalog catalog, QualifiedName name) {
    return table(catalog, name, true);
  }

  private static @Nullable SystemTable table(Catalog catalog, QualifiedName name, boolean figures) {
    Listing listing = name.schema().equals(NAME) ? Listings.ALL.get(name.name()) : null;
    if (listing == null
        && name.schema().equals(NAME)
        && Set.of("SESSIONS", "SESSION_STATE", "LOCKS").contains(name.name())) {
      throw DbException.unsupported(name + " (SYS.TRANSACTIONS lists what is open)");
    }
    return listing == null ? null : listing.table(catalog, figures);
  }

  /** The names of the tables, in order. */
  public static Set<String> tableNames() {
    return Listings.ALL.keySet();
  }

  /** Holds the listings, so that only a statement that names one pays for making them. */
  private static final class Listings {
    static final ImmutableSortedMap<String, Listing> ALL =
        Stream.of(
                RelationListings.all(),
                KeyListings.all(),
                RoutineListings.all(),
                RightsListings.all(),
                DomainListings.all(),
                OtherListings.all())
            .flatMap(List::stream)
            .collect(
                ImmutableSortedMap.toImmutableSortedMap(
                    Comparator.naturalOrder(), Listing::name, listing -> listing));
  }
}
