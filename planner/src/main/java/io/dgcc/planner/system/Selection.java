package io.dgcc.planner.system;

import com.google.common.collect.Streams;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The objects that a listing is to describe. A null schema or name takes all.
 *
 * @param member whether the name is that of an index or a constraint, and selects its table
 * @param figures whether to give the numbers that change without DDL
 * @param reader the call that reads the whole listing, or null for a look-up by name
 */
record Selection(
    Catalog catalog,
    @Nullable String schema,
    @Nullable String name,
    boolean member,
    boolean figures,
    @Nullable Frame reader) {
  /**
   * Whether to list only what the first release did, since a routine in its log may have seen that.
   */
  boolean isV1() {
    return catalog.semantics() == Semantics.V1;
  }

  boolean takes(QualifiedName object) {
    return (schema == null || schema.equals(object.schema()))
        && (name == null || name.equals(object.name()));
  }

  <V> Stream<V> of(Register<QualifiedName, V> objects) {
    return name == null
        ? objects.values().stream()
        : objects.inOrder(named(objects.keysFrom(QualifiedName.first(name)))).stream();
  }

  Stream<TableSpec> tables() {
    return member && name != null
        ? specs(
            named(catalog.membersFrom(QualifiedName.first(name)))
                .flatMap(found -> Streams.stream(catalog.tablesWithMember(found))))
        : of(catalog.tables()).map(Table::spec);
  }

  /** The tables, and those whose foreign keys name them. */
  Stream<TableSpec> tablesAndChildren() {
    return member || name == null
        ? tables()
        : specs(
            Stream.concat(
                of(catalog.tables()),
                tables().flatMap(table -> Streams.stream(catalog.childrenOf(table.name())))));
  }

  private Stream<TableSpec> specs(Stream<Table> tables) {
    return catalog.tables().inOrder(tables.map(table -> table.spec().name())).stream()
        .map(Table::spec);
  }

  private Stream<QualifiedName> named(Iterable<QualifiedName> sorted) {
    return Streams.stream(sorted).takeWhile(next -> next.name().equals(name)).filter(this::takes);
  }
}
