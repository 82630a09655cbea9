package io.dgcc.planner.scope;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.NameCase;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.rights.Securable;
import io.dgcc.storage.schema.ConstantSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Where a text is read from, and for whom. Connections that agree on it share plans. Privileges are
 * part of the catalogue, so they are checked once, while a statement is planned.
 *
 * @param path the schemas that are searched after the current one. One may hold the connection's
 *     local temporary tables, which a name with any schema finds, as in H2
 * @param user whose privileges limit the text; null for an embedded connection, and for the text of
 *     a view, a routine or a trigger, which was checked when it was defined
 * @param defining whether the text is DDL, so that what it stores is checked too
 * @param lowerNames whether names that are given as values have their case swapped
 * @param catalogName what the connection calls the catalogue, in the case of stored names
 * @param variables the values of {@code @} variables, or null if they are read at each run
 */
public record Standpoint(
    String schema,
    List<String> path,
    @Nullable String user,
    boolean defining,
    boolean lowerNames,
    String catalogName,
    @Nullable Map<String, Constant> variables) {
  /** The name of the catalogue, unless a connection has its own for it. */
  public static final String CATALOG_NAME = "DGCC";

  /** The standpoint of stored text. */
  public static Standpoint of(String schema) {
    return new Standpoint(schema, List.of(), null, false, false, CATALOG_NAME, null);
  }

  /** The standpoint of stored text that this statement reads, or is about to store. */
  public Standpoint stored(String in) {
    return new Standpoint(
        in, List.of(), defining ? user : null, defining, false, CATALOG_NAME, null);
  }

  /** This standpoint for DDL, which must mean the same when it is replayed from the log. */
  public Standpoint forDefinition() {
    return new Standpoint(schema, path, user, true, false, CATALOG_NAME, null);
  }

  public Standpoint along(String first, List<String> others) {
    return new Standpoint(first, others, user, defining, lowerNames, catalogName, variables);
  }

  public Standpoint inCatalog(String name) {
    return new Standpoint(schema, path, user, defining, lowerNames, name, variables);
  }

  public Standpoint with(Map<String, Constant> values) {
    return new Standpoint(schema, path, user, defining, lowerNames, catalogName, values);
  }

  /** The first object that exists of those that a name may stand for, or else the first of all. */
  public QualifiedName find(List<String> names, Predicate<QualifiedName> exists) {
    int last = names.size() - 1;
    QualifiedName first =
        new QualifiedName(last == 0 ? schema : names.get(last - 1), names.get(last));
    if (path.isEmpty()) {
      return first;
    }
    // A table that somebody makes later must not take over a temporary table's statements.
    String temporary = last == 0 ? temporarySchema() : null;
    if (temporary != null && exists.test(new QualifiedName(temporary, first.name()))) {
      return new QualifiedName(temporary, first.name());
    } else if (exists.test(first)) {
      return first;
    }
    return path.stream()
        .filter(other -> last == 0 || QualifiedName.isTemporary(other))
        .map(other -> new QualifiedName(other, first.name()))
        .filter(exists)
        .findFirst()
        .orElse(first);
  }

  /** The value of the constant that a name stands for, if there is one. */
  public @Nullable Constant constant(List<String> names, Catalog catalog) {
    ConstantSpec constant = catalog.constants().get(find(names, catalog.constants()::containsKey));
    return constant == null ? null : new Constant(constant.type(), constant.value());
  }

  /** The schema of the connection's local temporary tables, if it is searched. */
  public @Nullable String temporarySchema() {
    return path.stream().filter(QualifiedName::isTemporary).findFirst().orElse(null);
  }

  /** A name as this connection sees it. */
  public String shown(String name) {
    return lowerNames ? NameCase.swap(name) : name;
  }

  /** A result's columns as this connection sees them. */
  public ImmutableList<ResultColumn> shown(List<ResultColumn> columns) {
    return !lowerNames
        ? ImmutableList.copyOf(columns)
        : columns.stream().map(this::shown).collect(toImmutableList());
  }

  private ResultColumn shown(ResultColumn column) {
    QualifiedName table = column.table();
    return new ResultColumn(
        shown(column.label()),
        shown(column.name()),
        table == null ? null : new QualifiedName(shown(table.schema()), shown(table.name())),
        column.type(),
        column.nullable(),
        column.identity());
  }

  public Rows shown(Rows rows) {
    return lowerNames ? new Rows(shown(rows.columns()), rows.rows(), rows.more()) : rows;
  }

  public boolean isAdmin(Catalog catalog) {
    return user == null || catalog.rights().isAdmin(user);
  }

  public void requireAdmin(String action, Catalog catalog) {
    if (!isAdmin(catalog)) {
      throw SqlState.NOT_PERMITTED.error(
          "Permission denied: " + action + " is for administrators, and user " + user + " is none");
    }
  }

  /** Whether the user has a privilege on an object that this standpoint has found. */
  public boolean allows(Privilege privilege, QualifiedName object, Catalog catalog) {
    return user == null
        || object.schema().equals(temporarySchema())
        || catalog.rights().allows(user, privilege, object);
  }

  /** Throws unless the user has a privilege on an object. */
  public void require(Privilege privilege, QualifiedName object, Catalog catalog) {
    if (QualifiedName.isTemporary(object.schema())) {
      // A checkpoint makes them again, and an embedded connection may drop them.
      if (!object.schema().equals(temporarySchema())
          && (user != null || privilege != Privilege.CREATE)) {
        throw SqlState.NOT_PERMITTED.error(
            "Permission denied: "
                + object.name()
                + " is local to one connection, and to its own statements");
      }
    } else if (!allows(privilege, object, catalog)) {
      throw SqlState.NOT_PERMITTED.error(
          "Permission denied: user %s lacks %s on %s"
              .formatted(user, privilege, Securable.of(privilege, object)));
    }
  }
}
