package io.dgcc.storage.table;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.rights.Rights;
import io.dgcc.storage.schema.ConstantSpec;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.schema.ViewSpec;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that DDL has declared, at one moment. DDL makes a new catalogue, which shares all that
 * it left alone with the old one, and a plan is valid for exactly the catalogue object that it was
 * made from. The maps and lists keep the order of creation.
 */
public final class Catalog {
  private final Semantics semantics;
  private final Dialect dialect;
  private final Rights rights;
  private final Register<String, String> schemas;
  private final Register<QualifiedName, Table> tables;
  private final Register<QualifiedName, ViewSpec> views;
  private final Register<QualifiedName, Sequence> sequences;
  private final Register<QualifiedName, RoutineSpec> routines;
  private final Register<QualifiedName, TriggerSpec> triggers;
  private final Register<QualifiedName, DomainSpec> domains;
  private final Register<QualifiedName, ConstantSpec> constants;
  private final Register<QualifiedName, QualifiedName> synonyms;
  private final Register<QualifiedName, Boolean> unenforced;
  private final Register<QualifiedName, ViewSpec> invalidViews;
  private final Register<String, String> schemaComments;
  private final CrossReferences references;
  private @Nullable Catalog withoutTriggers;

  private Catalog() {
    semantics = Semantics.CURRENT;
    dialect = Dialect.DEFAULT;
    rights = Rights.NONE;
    schemas =
        Register.<String, String>empty(String.class)
            .with(QualifiedName.PUBLIC, QualifiedName.PUBLIC);
    tables = Register.empty(QualifiedName.class);
    views = Register.empty(QualifiedName.class);
    sequences = Register.empty(QualifiedName.class);
    routines = Register.empty(QualifiedName.class);
    triggers = Register.empty(QualifiedName.class);
    domains = Register.empty(QualifiedName.class);
    constants = Register.empty(QualifiedName.class);
    synonyms = Register.empty(QualifiedName.class);
    unenforced = Register.empty(QualifiedName.class);
    invalidViews = Register.empty(QualifiedName.class);
    schemaComments = Register.empty(String.class);
    references = CrossReferences.NONE;
  }

  private Catalog(Builder builder, Semantics semantics, CrossReferences before) {
    this.semantics = semantics;
    dialect = builder.dialect;
    rights = builder.rights;
    schemas = builder.schemas;
    tables = builder.tables.entries;
    views = builder.views.entries;
    sequences = builder.sequences.entries;
    routines = builder.routines.entries;
    triggers = builder.triggers.entries;
    domains = builder.domains.entries;
    constants = builder.constants.entries;
    synonyms = builder.synonyms.entries;
    unenforced = builder.unenforced.entries;
    invalidViews = builder.invalidViews.entries;
    schemaComments = builder.schemaComments;
    Catalog old = builder.base;
    references =
        before.after(
            tables.changesSince(old.tables),
            sequences.changesSince(old.sequences),
            views.changesSince(old.views),
            routines.changesSince(old.routines),
            triggers.changesSince(old.triggers),
            invalidViews.changesSince(old.invalidViews));
  }

  public static Catalog empty() {
    return new Catalog();
  }

  /** What SQL means under this catalogue. */
  public Semantics semantics() {
    return semantics;
  }

  public Dialect dialect() {
    return dialect;
  }

  public Rights rights() {
    return rights;
  }

  /** The catalogue as a connection lists it: with no other's local temporary tables. */
  public Catalog listed(@Nullable String ownTemporarySchema) {
    Builder edits = null;
    for (String schema : schemas.keysFrom(QualifiedName.TEMPORARY)) {
      if (!QualifiedName.isTemporary(schema)) {
        break;
      } else if (!schema.equals(ownTemporarySchema)) {
        edits = edits == null ? toBuilder() : edits;
        edits.removeSchema(schema);
      }
    }
    if (edits == null) {
      return this;
    }
    for (QualifiedName table : tables.keySet()) {
      if (!edits.schemas.containsKey(table.schema())) {
        edits.tables.remove(table);
      }
    }
    return edits.build();
  }

  /** The same objects, with their texts read under other semantics. */
  public Catalog under(Semantics other) {
    return new Catalog(toBuilder(), other, references);
  }

  public Set<String> schemas() {
    return schemas.keySet();
  }

  public Register<QualifiedName, Table> tables() {
    return tables;
  }

  public Register<QualifiedName, ViewSpec> views() {
    return views;
  }

  /** Whether a table or a view has this name. */
  public boolean hasRelation(QualifiedName name) {
    return tables.containsKey(name) || views.containsKey(name);
  }

  /** The named sequences. Those of identity columns belong to their columns. */
  public Register<QualifiedName, Sequence> sequences() {
    return sequences;
  }

  public Register<QualifiedName, RoutineSpec> routines() {
    return routines;
  }

  /** The views that were forced, and wait for what they name. Their columns have only names. */
  public Register<QualifiedName, ViewSpec> invalidViews() {
    return invalidViews;
  }

  /** Those that may name an object that is new or has changed since an earlier catalogue. */
  public List<ViewSpec> invalidViewsAffectedSince(Catalog old) {
    return invalidViews.isEmpty()
        ? List.of()
        : Stream.of(
                tables.changesSince(old.tables),
                views.changesSince(old.views),
                routines.changesSince(old.routines),
                sequences.changesSince(old.sequences),
                synonyms.changesSince(old.synonyms),
                domains.changesSince(old.domains),
                constants.changesSince(old.constants))
            .flatMap(changes -> changes.come().stream().map(item -> item.key().name()))
            .flatMap(name -> references.inInvalidViews().of(name, invalidViews).stream())
            .distinct()
            .toList();
  }

  public Register<QualifiedName, TriggerSpec> triggers() {
    return triggers;
  }

  public Register<QualifiedName, DomainSpec> domains() {
    return domains;
  }

  public Register<QualifiedName, ConstantSpec> constants() {
    return constants;
  }

  /** For each synonym, the table or view that it stands for. */
  public Register<QualifiedName, QualifiedName> synonyms() {
    return synonyms;
  }

  /** The table or view that a synonym stands for; any other name as it is. */
  public QualifiedName behind(QualifiedName name) {
    return Objects.requireNonNullElse(synonyms.get(name), name);
  }

  public @Nullable String schemaComment(String schema) {
    return schemaComments.get(schema);
  }

  /** The triggers of a table, in the order in which they fire. */
  public List<TriggerSpec> triggersOn(QualifiedName table) {
    return Streams.stream(references.triggers().get(table).values())
        .map(name -> requireNonNull(triggers.get(name)))
        .sorted(Comparator.comparingInt(TriggerSpec::rank))
        .toList();
  }

  /** The same objects with no trigger firing, so that a text can be judged by itself. */
  public synchronized Catalog withoutFiring() {
    if (withoutTriggers == null) {
      withoutTriggers =
          triggers.isEmpty()
              ? this
              : new Catalog(toBuilder(), semantics, references.withoutFiring());
    }
    return withoutTriggers;
  }

  /** The tables whose foreign keys, and those that refer to them, are turned off. */
  public Set<QualifiedName> unenforced() {
    return unenforced.keySet();
  }

  /** Whether writes check this foreign key of a table, and run its actions. */
  public boolean enforces(QualifiedName child, ForeignKey key) {
    return dialect.referentialIntegrity()
        && !unenforced.containsKey(child)
        && !unenforced.containsKey(key.parent());
  }

  /** The tables with a foreign key that refers to this one. */
  public Iterable<Table> childrenOf(QualifiedName parent) {
    return named(references.children().get(parent).values());
  }

  /** The tables with an index or a constraint of this name. */
  public Iterable<Table> tablesWithMember(QualifiedName member) {
    return named(references.members().get(member).values());
  }

  /** The names of indexes and constraints from this one on, in order. */
  public Iterable<QualifiedName> membersFrom(QualifiedName least) {
    return references.members().termsFrom(least);
  }

  private Iterable<Table> named(Iterable<QualifiedName> names) {
    return Iterables.transform(names, name -> requireNonNull(tables.get(name)));
  }

  /** The name of a sequence or of an identity's table, or null if the counter is neither. */
  public @Nullable QualifiedName ownerOf(Sequence counter) {
    return Iterables.getFirst(
        Iterables.concat(
            references.counters().get(counter.conflictId()).values(),
            references.identities().get(counter.conflictId()).values()),
        null);
  }

  /** The tables whose types, defaults or checks may name an object, in whatever schema. */
  public List<Table> tablesMentioning(String name) {
    return references.inTables().of(name, tables);
  }

  /** The definitions that may name an object or look names up in such a schema. */
  public List<Definition> definitionsMentioning(String name) {
    return ImmutableList.<Definition>builder()
        .addAll(references.inViews().of(name, views))
        .addAll(references.inRoutines().of(name, routines))
        .addAll(references.inTriggers().of(name, triggers))
        .build();
  }

  /** The definition at this place in the order, if there is one. */
  public @Nullable Definition definitionAt(int order) {
    return references.definitions().get(order);
  }

  /** The highest {@link Definition#order}, or 0. */
  public int lastOrder() {
    return Objects.requireNonNullElse(references.definitions().lastKey(), 0);
  }

  public long sizeBytes() {
    return tables.values().stream().mapToLong(Table::sizeBytes).sum();
  }

  /** The size of the rows and indexes that an earlier catalogue has, and this one has not. */
  public long bytesFreedSince(Catalog old) {
    Register.Changes<QualifiedName, Table> changes = tables.changesSince(old.tables);
    Set<Object> kept = Sets.newIdentityHashSet();
    for (Register.Item<QualifiedName, Table> now : changes.come()) {
      kept.add(now.value().rows());
      kept.addAll(now.value().indexes());
    }
    long bytes = 0;
    for (Register.Item<QualifiedName, Table> gone : changes.gone()) {
      bytes += kept.contains(gone.value().rows()) ? 0 : gone.value().rows().sizeBytes();
      for (Index index : gone.value().indexes()) {
        bytes += kept.contains(index) ? 0 : index.sizeBytes();
      }
    }
    return bytes;
  }

  public Builder toBuilder() {
    return new Builder(this);
  }

  /** A catalogue being changed. */
  public static final class Builder {
    public final Edits<Table> tables;
    public final Edits<ViewSpec> views;
    public final Edits<Sequence> sequences;
    public final Edits<RoutineSpec> routines;

    public final Edits<TriggerSpec> triggers;
    public final Edits<DomainSpec> domains;
    public final Edits<ConstantSpec> constants;
    public final Edits<QualifiedName> synonyms;
    public final Edits<Boolean> unenforced;
    public final Edits<ViewSpec> invalidViews;
    private final Catalog base;
    private Register<String, String> schemaComments;
    private Dialect dialect;
    private Rights rights;
    private Register<String, String> schemas;

    private Builder(Catalog base) {
      this.base = base;
      dialect = base.dialect;
      rights = base.rights;
      schemas = base.schemas;
      tables = new Edits<>(base.tables);
      views = new Edits<>(base.views);
      sequences = new Edits<>(base.sequences);
      routines = new Edits<>(base.routines);
      triggers = new Edits<>(base.triggers);
      domains = new Edits<>(base.domains);
      constants = new Edits<>(base.constants);
      synonyms = new Edits<>(base.synonyms);
      unenforced = new Edits<>(base.unenforced);
      invalidViews = new Edits<>(base.invalidViews);
      schemaComments = base.schemaComments;
    }

    public void dialect(Dialect next) {
      dialect = next;
    }

    public void rights(Rights next) {
      rights = next;
    }

    public void addSchema(String name) {
      schemas = schemas.with(name, name);
    }

    public void removeSchema(String name) {
      schemas = schemas.without(name);
      commentOnSchema(name, null);
    }

    public void commentOnSchema(String name, @Nullable String text) {
      schemaComments =
          text == null ? schemaComments.without(name) : schemaComments.with(name, text);
    }

    public Catalog build() {
      return new Catalog(this, base.semantics, base.references);
    }
  }

  /** The objects of one kind in a {@link Builder}. */
  public static final class Edits<V> {
    private Register<QualifiedName, V> entries;

    private Edits(Register<QualifiedName, V> entries) {
      this.entries = entries;
    }

    public void put(QualifiedName name, V value) {
      entries = entries.with(name, value);
    }

    public void remove(QualifiedName name) {
      entries = entries.without(name);
    }

    public void clear() {
      entries = Register.empty(QualifiedName.class);
    }
  }
}
