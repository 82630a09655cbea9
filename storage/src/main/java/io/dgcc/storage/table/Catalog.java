package io.dgcc.storage.table;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.ViewSpec;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * Everything that DDL has declared, at one moment. DDL makes a new catalogue, and a plan is valid
 * for exactly the catalogue object that it was made from. The maps keep the order of creation.
 */
public final class Catalog {
  private final Semantics semantics;
  private final ImmutableSet<String> schemas;
  private final ImmutableMap<QualifiedName, Table> tables;
  private final ImmutableMap<QualifiedName, ViewSpec> views;
  private final ImmutableMap<QualifiedName, Sequence> sequences;
  private final ImmutableMap<QualifiedName, RoutineSpec> routines;

  private Catalog(Builder builder) {
    semantics = builder.semantics;
    schemas = ImmutableSet.copyOf(builder.schemas);
    tables = ImmutableMap.copyOf(builder.tables);
    views = ImmutableMap.copyOf(builder.views);
    sequences = ImmutableMap.copyOf(builder.sequences);
    routines = ImmutableMap.copyOf(builder.routines);
  }

  public static Catalog empty() {
    Builder builder = new Builder();
    builder.schemas.add(QualifiedName.PUBLIC);
    return builder.build();
  }

  /** What SQL means under this catalogue. */
  public Semantics semantics() {
    return semantics;
  }

  /** The same objects, with their texts read under other semantics. */
  public Catalog under(Semantics other) {
    Builder builder = toBuilder();
    builder.semantics = other;
    return builder.build();
  }

  public ImmutableSet<String> schemas() {
    return schemas;
  }

  public ImmutableMap<QualifiedName, Table> tables() {
    return tables;
  }

  public ImmutableMap<QualifiedName, ViewSpec> views() {
    return views;
  }

  /** The named sequences. Those of identity columns belong to their columns. */
  public ImmutableMap<QualifiedName, Sequence> sequences() {
    return sequences;
  }

  public ImmutableMap<QualifiedName, RoutineSpec> routines() {
    return routines;
  }

  public long sizeBytes() {
    return tables.values().stream().mapToLong(Table::sizeBytes).sum();
  }

  public Builder toBuilder() {
    Builder builder = new Builder();
    builder.semantics = semantics;
    builder.schemas.addAll(schemas);
    builder.tables.putAll(tables);
    builder.views.putAll(views);
    builder.sequences.putAll(sequences);
    builder.routines.putAll(routines);
    return builder;
  }

  /** A catalogue being changed. */
  public static final class Builder {
    public final Set<String> schemas = new LinkedHashSet<>();
    public final Map<QualifiedName, Table> tables = new LinkedHashMap<>();
    public final Map<QualifiedName, ViewSpec> views = new LinkedHashMap<>();
    public final Map<QualifiedName, Sequence> sequences = new LinkedHashMap<>();
    public final Map<QualifiedName, RoutineSpec> routines = new LinkedHashMap<>();

    private Semantics semantics = Semantics.CURRENT;

    private Builder() {}

    public Catalog build() {
      return new Catalog(this);
    }
  }
}
