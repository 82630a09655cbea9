package io.dgcc.storage.table;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Iterables;
import io.dgcc.storage.persistent.Postings;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.persistent.Tree;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.schema.ViewSpec;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The indexes of a catalogue, by which a statement finds what it affects without a scan.
 *
 * @param members the tables, by the names of their indexes and constraints
 * @param children the tables, by the parents of their foreign keys
 * @param identities the tables, by the conflict ids of their counters
 * @param counters the sequences, by theirs
 * @param triggers the triggers, by their tables
 * @param definitions the views, routines and triggers, by their order
 */
record CrossReferences(
    Postings<QualifiedName, QualifiedName, Table> members,
    Postings<QualifiedName, QualifiedName, Table> children,
    Postings<Long, QualifiedName, Table> identities,
    Postings<Long, QualifiedName, Sequence> counters,
    Mentions<Table> inTables,
    Mentions<ViewSpec> inViews,
    Mentions<RoutineSpec> inRoutines,
    Mentions<TriggerSpec> inTriggers,
    Mentions<ViewSpec> inInvalidViews,
    Postings<QualifiedName, QualifiedName, TriggerSpec> triggers,
    Tree<Integer, Definition> definitions) {

  static final CrossReferences NONE =
      new CrossReferences(
          Postings.by(table -> membersOf(table.spec())),
          Postings.by(
              table ->
                  table.spec().foreignKeys().stream().map(ForeignKey::parent).collect(toSet())),
          Postings.by(table -> countersOf(table.spec())),
          Postings.by(sequence -> Set.of(sequence.conflictId())),
          Mentions.in(table -> textsOf(table.spec())),
          Mentions.in(view -> Stream.of(view.sql(), view.querySchema())),
          Mentions.in(routine -> Stream.of(routine.sql())),
          Mentions.in(trigger -> Stream.of(trigger.sql())),
          Mentions.in(view -> Stream.of(view.sql())),
          Postings.by(trigger -> Set.of(trigger.table())),
          Tree.empty());

  private static Stream<String> textsOf(TableSpec table) {
    return Stream.concat(
        table.expressions(),
        table.columns().stream().flatMap(Column::domains).map(domain -> domain.name().name()));
  }

  CrossReferences withoutFiring() {
    return new CrossReferences(
        members,
        children,
        identities,
        counters,
        inTables,
        inViews,
        inRoutines,
        inTriggers,
        inInvalidViews,
        NONE.triggers,
        definitions);
  }

  private static Set<QualifiedName> membersOf(TableSpec table) {
    return Stream.concat(
            table.allIndexes().stream().map(IndexSpec::name), table.constraintNames().stream())
        .map(name -> new QualifiedName(table.name().schema(), name))
        .collect(toSet());
  }

  private static Set<Long> countersOf(TableSpec table) {
    return table.columns().stream()
        .map(Column::identity)
        .filter(Objects::nonNull)
        .map(identity -> identity.counter().conflictId())
        .collect(toSet());
  }

  CrossReferences after(
      Register.Changes<QualifiedName, Table> tables,
      Register.Changes<QualifiedName, Sequence> sequences,
      Register.Changes<QualifiedName, ViewSpec> views,
      Register.Changes<QualifiedName, RoutineSpec> routines,
      Register.Changes<QualifiedName, TriggerSpec> changedTriggers,
      Register.Changes<QualifiedName, ViewSpec> invalidViews) {
    Tree<Integer, Definition> ordered = definitions;
    for (Register.Item<QualifiedName, ? extends Definition> old :
        Iterables.<Register.Item<QualifiedName, ? extends Definition>>concat(
            views.gone(), routines.gone(), changedTriggers.gone())) {
      ordered = ordered.without(old.value().order());
    }
    for (Register.Item<QualifiedName, ? extends Definition> now :
        Iterables.<Register.Item<QualifiedName, ? extends Definition>>concat(
            views.come(), routines.come(), changedTriggers.come())) {
      ordered = ordered.with(now.value().order(), now.value());
    }
    return new CrossReferences(
        members.after(tables),
        children.after(tables),
        identities.after(tables),
        counters.after(sequences),
        inTables.after(tables),
        inViews.after(views),
        inRoutines.after(routines),
        inTriggers.after(changedTriggers),
        inInvalidViews.after(invalidViews),
        triggers.after(changedTriggers),
        ordered);
  }
}
