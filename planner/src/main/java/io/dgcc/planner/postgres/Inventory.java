package io.dgcc.planner.postgres;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.planner.postgres.PgObject.Constraint;
import io.dgcc.planner.postgres.PgObject.Relation;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.storage.rights.Account;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The objects of one catalogue, each with its OID. It never changes once it is made. */
final class Inventory {
  /** Objects have no owners, so all are shown as this role's. */
  static final long OWNER = 10;

  static final String OWNER_NAME = "DGCC";

  private static final ImmutableMap<String, Long> KNOWN_SCHEMAS =
      ImmutableMap.of(
          PgCatalog.SCHEMA, 11L, QualifiedName.PUBLIC, 2_200L, InformationSchema.NAME, 13_000L);

  private record Key(String home, QualifiedName name) {}

  final Catalog catalog;
  private final Map<Long, PgObject> byOid = new LinkedHashMap<>();
  private final Map<Key, PgObject> byName = new HashMap<>();

  Inventory(Catalog catalog, List<Relation> system) {
    this.catalog = catalog;
    system.forEach(this::add);
    // Tables come first, so that they keep the OIDs that results name them by.
    for (Table table : catalog.tables().values()) {
      TableSpec spec = table.spec();
      addRelation(spec.name(), 'r', spec.columns(), spec.comment(), spec, null);
    }
    catalog
        .views()
        .values()
        .forEach(view -> addRelation(view.name(), 'v', view.columns(), view.comment(), null, null));
    catalog
        .sequences()
        .forEach(
            (name, counter) -> addRelation(name, 'S', List.of(), counter.comment(), null, null));
    for (String schema : Sets.union(KNOWN_SCHEMAS.keySet(), catalog.schemas())) {
      QualifiedName name = QualifiedName.first(schema);
      long oid = KNOWN_SCHEMAS.getOrDefault(schema, free("schema", name));
      add(new PgObject.Schema(oid, name, catalog.schemaComment(schema)));
    }
    addRoles();
    catalog.tables().values().forEach(table -> addMembers(table.spec()));
    catalog.domains().values().forEach(this::addDomain);
    for (Definition code :
        Iterables.<Definition>concat(catalog.routines().values(), catalog.triggers().values())) {
      add(new PgObject.Code(free(code.kind(), code.name()), code.name(), code, code.comment()));
    }
  }

  private void addRoles() {
    for (Account account : catalog.rights().accounts().values()) {
      QualifiedName name = QualifiedName.first(account.name());
      long oid = account.name().equals(OWNER_NAME) ? OWNER : free("role", name);
      add(new PgObject.Role(oid, name, !account.role(), account.admin()));
    }
    if (!byOid.containsKey(OWNER)) {
      add(new PgObject.Role(OWNER, QualifiedName.first(OWNER_NAME), false, false));
    }
  }

  @CanIgnoreReturnValue
  private long addRelation(
      QualifiedName name,
      char kind,
      List<Column> columns,
      @Nullable String comment,
      @Nullable TableSpec table,
      @Nullable IndexSpec index) {
    long oid = free("relation", name);
    add(new Relation(oid, name, kind, columns, comment, table, index));
    return oid;
  }

  /** As in PostgreSQL, a key's index has the key's name, and a foreign key has none of its own. */
  private void addMembers(TableSpec table) {
    for (IndexSpec index : table.allIndexes()) {
      if (index.isKey() || index.constraint() == null) {
        String name = Objects.requireNonNullElse(index.constraint(), index.name());
        long oid =
            addRelation(
                new QualifiedName(table.name().schema(), name),
                'i',
                index.columns().stream()
                    .map(part -> table.columns().get(table.indexOf(part)))
                    .toList(),
                table.remarks().get(new TableSpec.Member(false, index.name())),
                table,
                index);
        if (index.isKey()) {
          char kind = index.equals(table.primaryKey()) ? 'p' : 'u';
          addConstraint(table, name, kind, index.columns(), oid, null, null);
        }
      }
    }
    table
        .checks()
        .forEach(check -> addConstraint(table, check.name(), 'c', check.columns(), 0, null, check));
    table
        .foreignKeys()
        .forEach(key -> addConstraint(table, key.name(), 'f', key.columns(), 0, key, null));
  }

  private void addConstraint(
      TableSpec table,
      String own,
      char kind,
      List<String> columns,
      long index,
      @Nullable ForeignKey key,
      TableSpec.@Nullable Check check) {
    QualifiedName name = new QualifiedName(table.name().schema(), own);
    String comment = table.remarks().get(new TableSpec.Member(true, own));
    long owner = oidOf("pg_class", table.name());
    add(
        new Constraint(
            free("constraint", name), name, kind, owner, columns, index, key, check, comment));
  }

  private void addDomain(DomainSpec domain) {
    long oid = free("domain", domain.name());
    add(new PgObject.Domain(oid, domain.name(), domain, domain.value().comment()));
    for (DomainSpec.Check check : domain.checks()) {
      QualifiedName name = new QualifiedName(domain.name().schema(), check.name());
      TableSpec.Check text =
          new TableSpec.Check(check.name(), check.sql(), ImmutableList.of(), false);
      add(
          new Constraint(
              free("constraint", name), name, 'c', oid, List.of(), 0, null, text, check.comment()));
    }
  }

  private long free(String kind, QualifiedName name) {
    long oid = Oids.of(kind, name.toSql());
    while (byOid.containsKey(oid)) {
      oid = Oids.of(kind, Long.toString(oid));
    }
    return oid;
  }

  private void add(PgObject object) {
    byOid.put(object.oid(), object);
    byName.putIfAbsent(new Key(object.home(), object.name()), object);
  }

  <T extends PgObject> Stream<T> all(Class<T> kind) {
    return byOid.values().stream().filter(kind::isInstance).map(kind::cast);
  }

  <T extends PgObject> Optional<T> get(Class<T> kind, long oid) {
    return Optional.ofNullable(byOid.get(oid)).filter(kind::isInstance).map(kind::cast);
  }

  /** The OID of the object of this name in a catalogue table, or 0. */
  long oidOf(String home, QualifiedName name) {
    PgObject object = byName.get(new Key(home, name));
    return object == null ? 0 : object.oid();
  }

  long schemaOf(PgObject object) {
    return oidOf("pg_namespace", QualifiedName.first(object.name().schema()));
  }

  long roleOid(String name) {
    return oidOf("pg_authid", QualifiedName.first(name));
  }

  /** A column's type, or its domain. */
  long typeOf(Column column) {
    DomainSpec domain = column.domain();
    return domain == null ? PgType.oidOf(column.type()) : oidOf("pg_type", domain.name());
  }

  /** The OID of the catalogue table that lists an object. */
  long homeOf(PgObject object) {
    return oidOf("pg_class", new QualifiedName(PgCatalog.SCHEMA, PgNames.swap(object.home())));
  }
}
