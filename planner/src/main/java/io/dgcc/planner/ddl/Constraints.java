package io.dgcc.planner.ddl;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.parser.ast.Constraint;
import io.dgcc.planner.postgres.PgNames;
import io.dgcc.planner.text.Spelling;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.write.Names;
import io.dgcc.planner.write.TableExpressions;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** Adds, renames and drops the constraints of one table. */
final class Constraints {
  private final CatalogDraft catalog;
  private final TableDraft table;

  /** The names that the statement gives, which no generated name may take. */
  private final Set<String> reserved = new HashSet<>();

  /** The names that the table has, with those that the statement has added so far. */
  private final Set<String> own;

  private int generated;

  Constraints(CatalogDraft catalog, TableDraft table) {
    this.catalog = catalog;
    this.table = table;
    own = new HashSet<>(table.old == null ? List.of() : table.old.spec().constraintNames());
  }

  /** Adds constraints, the foreign keys last since they may refer to the table's own keys. */
  void add(List<Constraint> constraints) {
    constraints.stream()
        .map(Constraint::name)
        .filter(Objects::nonNull)
        .map(Names::last)
        .forEach(reserved::add);
    // H2 names them in the order in which they are written.
    IdentityHashMap<Constraint, String> chosen = new IdentityHashMap<>();
    for (Constraint constraint : constraints) {
      if (catalog.catalog().dialect().h2Names()
          && constraint.name() == null
          && !(constraint instanceof Constraint.Index)
          && !isRestated(constraint, constraints)) {
        String name = name(null);
        reserved.add(name);
        chosen.put(constraint, name);
      }
    }
    for (Constraint constraint :
        constraints.stream()
            .filter(each -> !isRestated(each, constraints))
            .sorted(Comparator.comparing(Constraint.ForeignKey.class::isInstance))
            .toList()) {
      try {
        if (constraint instanceof Constraint.Index index) {
          Indexes.add(catalog, table, index);
        } else {
          add(
              constraint,
              Objects.requireNonNullElseGet(chosen.get(constraint), () -> nameOf(constraint)));
        }
      } catch (DbException failure) {
        throw SqlText.at(constraint.pos(), failure);
      }
    }
  }

  /** Whether this is the key that IDENTITY implies, and the statement also declares it. */
  private static boolean isRestated(Constraint constraint, List<Constraint> all) {
    return constraint instanceof Constraint.PrimaryKey key
        && key.implied()
        && all.stream()
            .anyMatch(
                other ->
                    other instanceof Constraint.PrimaryKey stated
                        && !stated.implied()
                        && stated.columns().size() == 1
                        && Names.last(stated.columns().get(0).name())
                            .equals(Names.last(key.columns().get(0).name())));
  }

  /** Makes a check of a domain the table's own. */
  void adopt(TableSpec.Check check) {
    own.addAll(Lists.transform(table.checks, TableSpec.Check::name));
    table.checks.add(new TableSpec.Check(name(null), check.sql(), check.columns(), true));
  }

  /** The columns of a unique constraint, where VALUE stands for all that are visible. */
  private List<IndexSpec.Part> parts(Constraint.Unique key) {
    return key.columns().size() == 1
            && Names.last(key.columns().get(0).name()).equals("VALUE")
            && !table.hasColumn("VALUE")
        ? table.columns().stream()
            .filter(Column::visible)
            .map(column -> new IndexSpec.Part(column.name(), false))
            .toList()
        : Indexes.parts(table, key.columns());
  }

  /** MySQL lets a foreign key refer to any columns, so H2 makes them unique. */
  private void addParentKey(QualifiedName parent, List<String> columns) {
    List<IndexSpec.Part> parts =
        Lists.transform(columns, column -> new IndexSpec.Part(column, false));
    if (parent.equals(table.name)) {
      String name = name(null);
      own.add(name);
      table.uniqueKeys.add(TableDraft.indexOf(name, parts, true));
    } else {
      TableDraft draft = new TableDraft(requireNonNull(catalog.catalog().tables().get(parent)));
      draft.uniqueKeys.add(
          TableDraft.indexOf(new Constraints(catalog, draft).name(null), parts, true));
      TableStore.save(catalog, draft);
    }
  }

  /** Whether the schema already has a constraint with this one's name. */
  boolean exists(Constraint constraint) {
    return constraint.name() != null && isTaken(Names.last(constraint.name()));
  }

  private void add(Constraint constraint, String name) {
    own.add(name);
    table.remark(new TableSpec.Member(true, name), constraint.comment());
    if (!(constraint instanceof Constraint.ForeignKey reference && reference.unchecked())) {
      table.unverified.add(name);
    }
    if (constraint instanceof Constraint.PrimaryKey key) {
      primaryKey(name, key);
    } else if (constraint instanceof Constraint.Unique key) {
      table.uniqueKeys.add(TableDraft.indexOf(name, parts(key), true, Indexes.nulls(key.nulls())));
    } else if (constraint instanceof Constraint.Check check) {
      table.checks.add(
          new TableSpec.Check(
              name,
              CheckText.unqualified(check.condition().text(), table.name),
              columnsIn(check),
              check.unchecked()));
    } else {
      table.foreignKeys.add(foreignKey(name, (Constraint.ForeignKey) constraint));
    }
  }

  private void primaryKey(String name, Constraint.PrimaryKey key) {
    if (table.primaryKey != null) {
      throw SqlState.SECOND_PRIMARY_KEY.error("Table " + table.name + " already has a primary key");
    }
    for (Constraint.KeyColumn part : key.columns()) {
      int place = table.placeOf(part.name());
      Column column = table.column(place);
      if (column.nullable() && table.entries.get(place).oldPlace() >= 0) {
        throw ColumnDefinitions.mustNotBeNullable(column.name(), "in a primary key");
      }
      table.set(place, column.withNullable(false));
    }
    table.primaryKey = TableDraft.indexOf(name, Indexes.parts(table, key.columns()), true);
  }

  private ForeignKey foreignKey(String name, Constraint.ForeignKey key) {
    // As in H2, a parent is looked for beside its child; then, as in PostgreSQL, like any table.
    String schema = table.name.schema();
    SqlIdentifier written = key.parent();
    TableSpec parent =
        written == null || Names.qualify(written, catalog.catalog(), schema).equals(table.name)
            ? table.toSpec()
            : catalog
                .table(
                    written,
                    catalog.hasRelation(new QualifiedName(schema, Names.last(written)))
                        ? schema
                        : catalog.context.schema())
                .spec();
    if (parent.temporary()
        && (!table.temporary
            || (QualifiedName.isTemporary(parent.name().schema())
                && !parent.name().schema().equals(table.name.schema())))) {
      throw DbException.unsupported(
          "A foreign key to "
              + parent.name().name()
              + ", which is temporary, from a table that outlasts it");
    }
    ImmutableList<String> parentColumns =
        names(key.parentColumns(), parent.name(), parent.columns());
    if (parentColumns.isEmpty()) {
      if (parent.primaryKey() == null) {
        throw SqlState.INDEX_NOT_FOUND.error(
            "Table " + parent.name() + " has no primary key to refer to");
      }
      parentColumns = parent.primaryKey().columns();
    }
    ImmutableList<String> columns = names(key.columns(), table.name, table.columns());
    if (columns.size() != parentColumns.size()) {
      throw SqlState.COLUMN_COUNT_MISMATCH.error(
          "A foreign key on " + columns + " cannot refer to " + parentColumns);
    } else if (parent.keyOn(parentColumns) == null
        && catalog.catalog().dialect().addsParentKeys()) {
      addParentKey(parent.name(), parentColumns);
    } else if (parent.keyOn(parentColumns) == null) {
      throw SqlState.CONSTRAINT_NOT_FOUND.error(
          "Table "
              + parent.name()
              + " has no primary key or unique constraint on "
              + parentColumns
              + " to refer to");
    }
    return new ForeignKey(
        name,
        columns,
        parent.name(),
        parentColumns,
        action(key.onDelete()),
        action(key.onUpdate()));
  }

  private static ImmutableList<String> names(
      List<SqlIdentifier> names, QualifiedName table, List<Column> columns) {
    return Arrays.stream(Names.columns(names, table, columns))
        .mapToObj(place -> columns.get(place).name())
        .collect(toImmutableList());
  }

  private static ForeignKey.Action action(Constraint.Action action) {
    return switch (action) {
      case NO_ACTION -> ForeignKey.Action.NO_ACTION;
      case RESTRICT -> ForeignKey.Action.RESTRICT;
      case CASCADE -> ForeignKey.Action.CASCADE;
      case SET_NULL -> ForeignKey.Action.SET_NULL;
      case SET_DEFAULT -> ForeignKey.Action.SET_DEFAULT;
    };
  }

  private String nameOf(Constraint constraint) {
    SqlIdentifier given = constraint.name();
    if (given == null
        || !given.names.equals(List.of(PgNames.UNNAMED.schema(), PgNames.UNNAMED.name()))) {
      return name(given);
    }
    String kind = "pkey";
    List<String> columns = List.of();
    if (constraint instanceof Constraint.Unique key) {
      kind = "key";
      columns = Lists.transform(key.columns(), part -> Names.last(part.name()));
    } else if (constraint instanceof Constraint.ForeignKey key) {
      kind = "fkey";
      columns = Lists.transform(key.columns(), Names::last);
    } else if (constraint instanceof Constraint.Check check) {
      kind = "check";
      List<String> read = columnsIn(check);
      columns = read.size() == 1 ? read : columns;
    }
    String name = PgNames.ofConstraint(table.name.name(), columns, kind);
    for (int number = 1; reserved.contains(name) || isTaken(name); number++) {
      name = PgNames.ofConstraint(table.name.name(), columns, kind + number);
    }
    return name;
  }

  private ImmutableList<String> columnsIn(Constraint.Check check) {
    return new TableExpressions(catalog.scope(), table.toSpec())
        .columnsIn(check.condition().node());
  }

  /** The name that is given, if it is free, or else a new one. */
  String name(@Nullable SqlIdentifier given) {
    if (given != null) {
      String name = catalog.renamed(table.name, given).name();
      if (isTaken(name)) {
        throw SqlState.CONSTRAINT_EXISTS.error("Constraint \"" + name + "\" already exists");
      }
      return name;
    }

    String name;
    do {
      generated++;
      name =
          catalog.catalog().dialect().h2Names()
              ? h2Name(generated)
              : TableDraft.generatedName("CONSTRAINT", table.name, generated);
    } while (reserved.contains(name) || isTaken(name));
    return name;
  }

  /** H2 tries ever more of the hash of the table's name, and then numbers after it. */
  private String h2Name(int attempt) {
    String hash = TableDraft.hashOf(table.name);
    return "CONSTRAINT_"
        + (attempt <= hash.length()
            ? hash.substring(0, attempt)
            : hash + "_" + (attempt - hash.length() - 1));
  }

  private boolean isTaken(String name) {
    return own.contains(name)
        || catalog.owner(table.name.schema(), new TableSpec.Member(true, name)) != null
        || Domains.owner(catalog.catalog(), new QualifiedName(table.name.schema(), name)) != null;
  }

  void rename(SqlIdentifier from, SqlIdentifier to) {
    String old = requireOwn(from);
    String name = name(to);
    table.replaceIndexes(
        index ->
            old.equals(index.constraint())
                ? TableDraft.indexOf(name, index.parts(), true, index.nulls())
                : index);
    table.checks.replaceAll(
        check ->
            check.name().equals(old)
                ? new TableSpec.Check(name, check.sql(), check.columns(), check.unchecked())
                : check);
    table.foreignKeys.replaceAll(key -> key.name().equals(old) ? key.withName(name) : key);
    table.moveRemark(new TableSpec.Member(true, old), name);
  }

  boolean has(SqlIdentifier name) {
    return table.toSpec().constraintNames().contains(Names.last(name));
  }

  String requireOwn(SqlIdentifier name) {
    if (!has(name)) {
      throw Names.at(
          name,
          SqlState.CONSTRAINT_NOT_FOUND.error(
              "Constraint \""
                  + Names.last(name)
                  + "\" not found in "
                  + table.name
                  + Spelling.hint(Names.last(name), table.toSpec().constraintNames())));
    }
    return Names.last(name);
  }

  /** Drops a constraint, and the foreign keys that need it; or if there is a refusal, refuses. */
  void drop(String name, @Nullable SqlState refusal) {
    table.replaceIndexes(index -> name.equals(index.constraint()) ? null : index);
    table.checks.removeIf(check -> check.name().equals(name));
    table.foreignKeys.removeIf(key -> key.name().equals(name));
    TableSpec left = table.toSpec();
    replaceReferences(
        key -> {
          if (left.keyOn(key.parentColumns()) != null) {
            return key;
          } else if (refusal != null) {
            throw refusal.error(
                "Constraint \""
                    + name
                    + "\" is needed by foreign key \""
                    + key.name()
                    + "\"; drop that first");
          }
          return null;
        });
  }

  /** Replaces each foreign key that refers to the table by what the function makes of it. */
  void replaceReferences(Function<ForeignKey, @Nullable ForeignKey> change) {
    QualifiedName parent = table.name;
    Function<ForeignKey, @Nullable ForeignKey> ifReferring =
        key -> key.parent().equals(parent) ? change.apply(key) : key;
    for (Table child : catalog.catalog().childrenOf(parent)) {
      List<ForeignKey> keys = child.spec().foreignKeys();
      if (!child.spec().name().equals(parent)
          && keys.stream().anyMatch(key -> !key.equals(ifReferring.apply(key)))) {
        TableStore.change(catalog, child, draft -> draft.replaceForeignKeys(ifReferring));
      }
    }
    table.replaceForeignKeys(ifReferring);
  }
}
