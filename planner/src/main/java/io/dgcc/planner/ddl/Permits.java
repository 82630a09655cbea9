package io.dgcc.planner.ddl;

import io.dgcc.parser.ast.Ddl;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import java.util.stream.Stream;

/**
 * Holds the DDL of a user who is no administrator to the schemas on which that user has CREATE. The
 * names in it are checked as they are looked up; this checks its kind, and all that it has changed.
 */
final class Permits {
  private Permits() {}

  /** A kind of statement that is not listed here is for administrators. */
  static void checkKind(Ddl written, DdlContext context) {
    Ddl statement = written instanceof Ddl.Unevaluated open ? open.statement() : written;
    boolean ofOneSchema =
        statement instanceof Ddl.CreateTable
            || statement instanceof Ddl.AlterTable
            || statement instanceof Ddl.Truncate
            || statement instanceof Ddl.CreateIndex
            || statement instanceof Ddl.CreateView
            || statement instanceof Ddl.CreateRoutine
            || statement instanceof Ddl.CreateTrigger
            || statement instanceof Ddl.CreateDomain
            || statement instanceof Ddl.AlterDomain
            || statement instanceof Ddl.AddLabel
            || statement instanceof Ddl.CreateConstant
            || statement instanceof Ddl.CreateSynonym
            || statement instanceof Ddl.CreateSequence
            || statement instanceof Ddl.AlterSequence
            || (statement instanceof Ddl.Rename rename && rename.kind() != Ddl.ObjectKind.SCHEMA)
            || (statement instanceof Ddl.Drop drop && drop.kind() != Ddl.ObjectKind.SCHEMA)
            || (statement instanceof Ddl.Comment comment
                && comment.kind() != Ddl.ObjectKind.SCHEMA);
    if (!ofOneSchema && !(statement instanceof Ddl.ChangeRights)) {
      context.standpoint().requireAdmin("this statement", context.catalog());
    }
  }

  /** What a CASCADE reaches must be the user's to change too. */
  static void checkEffects(CatalogDraft draft) {
    Catalog before = draft.context.catalog();
    if (draft.context.standpoint().isAdmin(before)) {
      return;
    }
    Catalog after = draft.catalog();
    gone(after.tables(), before.tables()).forEach(draft::permitted);
    gone(after.sequences(), before.sequences()).forEach(draft::permitted);
    gone(after.domains(), before.domains()).forEach(draft::permitted);
    gone(after.triggers(), before.triggers())
        .filter(name -> !after.triggers().containsKey(name))
        .forEach(draft::permitted);
    // A view or a routine may be rewritten so that it keeps its meaning, but not dropped.
    gone(after.views(), before.views())
        .filter(name -> !after.views().containsKey(name))
        .forEach(draft::permitted);
    gone(after.routines(), before.routines())
        .filter(name -> !after.routines().containsKey(name))
        .forEach(draft::permitted);
  }

  private static <V> Stream<QualifiedName> gone(
      Register<QualifiedName, V> after, Register<QualifiedName, V> before) {
    return after.changesSince(before).gone().stream().map(Register.Item::key);
  }
}
