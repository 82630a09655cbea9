package io.dgcc.planner.ddl;

import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.table.Catalog;

/** Applies the statements that change the schema. */
public final class DdlPlanner {
  private DdlPlanner() {}

  /** The catalogue after the statement, which is the same object if nothing changed. */
  public static Catalog apply(Ddl written, String sql, DdlContext context) {
    Permits.checkKind(written, context);
    Ddl statement = written;
    String fixed = ZonedLiterals.fixed(sql, context);
    if (!fixed.equals(sql)) {
      statement = (Ddl) SqlText.statement(fixed).statement();
    }
    if (statement instanceof Ddl.Unevaluated open) {
      fixed = Operands.evaluated(fixed, open.operands(), context);
      statement = (Ddl) SqlText.statement(fixed).statement();
    }
    if (!fixed.equals(sql)) {
      // The JDK that replays it may lack the zone, or have other rules for it.
      context.frame().logAs(fixed);
    }
    CatalogDraft draft = new CatalogDraft(context);
    try {
      apply(statement, draft);

      Permits.checkEffects(draft);
      Grants.follow(draft);
      Views.retryInvalid(draft);
    } catch (DbException failure) {
      // A fault in the rows has no place in the text.
      throw failure.sqlState().startsWith("2") ? failure : SqlText.at(statement.pos(), failure);
    }
    return draft.catalog();
  }

  private static void apply(Ddl statement, CatalogDraft draft) {
    if (statement instanceof Ddl.Unevaluated open) {
      // All that is left of its operands is a constant's literal.
      apply(open.statement(), draft);
    } else if (statement instanceof Ddl.CreateDomain create) {
      new Domains(draft).create(create);
    } else if (statement instanceof Ddl.AlterDomain alter) {
      new Domains(draft).alter(alter);
    } else if (statement instanceof Ddl.AddLabel add) {
      new Domains(draft).addLabel(add);
    } else if (statement instanceof Ddl.CreateConstant create) {
      OtherNames.createConstant(draft, create);
    } else if (statement instanceof Ddl.CreateSynonym create) {
      OtherNames.createSynonym(draft, create);
    } else if (statement instanceof Ddl.RecompileView recompile) {
      Views.recompile(draft, recompile);
    } else if (statement instanceof Ddl.CreateLobAlias create) {
      for (String sql : LobAliases.definitions(draft.qualifyNew(create.name()), create.binary())) {
        draft.step(step -> apply((Ddl) SqlText.statement(sql).statement(), step));
      }
    } else if (statement instanceof Ddl.ChangeRights rights) {
      new Accounts(draft).apply(rights.change());
    } else if (statement instanceof Ddl.CreateTable create) {

      TableCreation.apply(draft, create);
    } else if (statement instanceof Ddl.AlterTable alter) {
      TableAlteration.apply(draft, alter);
    } else if (statement instanceof Ddl.Truncate truncate) {
      Truncation.apply(draft, truncate);
    } else if (statement instanceof Ddl.CreateIndex create) {
      Indexes.create(draft, create);
    } else if (statement instanceof Ddl.CreateView create) {
      Views.create(draft, create);
    } else if (statement instanceof Ddl.CreateRoutine create) {
      createRoutine(draft, create);
    } else if (statement instanceof Ddl.CreateTrigger create) {
      Triggers.create(draft, create);
    } else if (statement instanceof Ddl.SetDialect set) {
      Dialects.set(draft, set);
    } else if (statement instanceof Ddl.CreateSequence create) {
      Counters.create(draft, create);
    } else if (statement instanceof Ddl.AlterSequence alter) {
      Counters.alter(draft, alter);
    } else if (statement instanceof Ddl.CreateSchema create) {
      Schemas.create(draft, create.ifNotExists(), create.name());
    } else if (statement instanceof Ddl.Rename rename) {
      rename(draft, rename);
    } else if (statement instanceof Ddl.Drop drop) {
      new Drops(draft).apply(drop);
    } else if (statement instanceof Ddl.DropAllObjects) {
      new Drops(draft).everything();
    } else {
      Comments.apply(draft, (Ddl.Comment) statement);
    }
  }

  private static void createRoutine(CatalogDraft draft, Ddl.CreateRoutine create) {
    QualifiedName name = draft.qualifyNew(create.routine().name());
    RoutineSpec old = draft.catalog().routines().get(name);
    if (old != null && !create.orReplace()) {
      if (create.ifNotExists()) {
        return;
      }
      throw SqlState.ROUTINE_EXISTS.error(
          "Routine \"" + name + "\" already exists; use CREATE OR REPLACE to change it");
    }
    new Dependents(draft)
        .replace(
            old,
            order -> {
              RoutineSpec routine =
                  new RoutineSpec(
                      name,
                      create.routine().returns() != null,
                      create.text(),
                      order,
                      old == null ? null : old.comment());
              SearchedNames.define(draft, routine);
            });
  }

  private static void rename(CatalogDraft draft, Ddl.Rename rename) {
    switch (rename.kind()) {
      case INDEX -> Indexes.rename(draft, rename);
      case VIEW -> Views.rename(draft, rename);
      case SCHEMA -> Schemas.rename(draft, rename);
      default -> Counters.rename(draft, rename);
    }
  }
}
