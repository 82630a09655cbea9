package io.dgcc.planner.postgres;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.dgcc.planner.postgres.PgObject.Constraint;
import io.dgcc.planner.postgres.PgObject.Relation;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.TriggerSpec;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** The catalogue tables of indexes, constraints and triggers. */
final class KeyTables {
  /** The bits of {@code indoption} for DESC and NULLS FIRST. */
  private static final int DESCENDING = 3;

  private KeyTables() {}

  static List<PgTable> all() {
    return List.of(
        new PgTable(
            "pg_index",
            2610,
            """
            indexrelid:oid indrelid:oid indnatts:int2 indnkeyatts:int2 indisunique:bool
            indnullsnotdistinct:bool indisprimary:bool indisexclusion:bool=f indimmediate:bool=t
            indisclustered:bool=f indisvalid:bool=t indcheckxmin:bool=f indisready:bool=t indislive:bool=t
            indisreplident:bool=f indkey:int2vector indcollation:oidvector indclass:oidvector
            indoption:int2vector indexprs indpred""",
            in -> RelationTables.ofKind(in, 'i').map(index -> index(in, index))),
        new PgTable(
            "pg_indexes",
            0,
            "schemaname:name tablename:name indexname:name tablespace:name indexdef",
            in ->
                RelationTables.ofKind(in, 'i')
                    .map(
                        index ->
                            RelationTables.named(index, "indexname")
                                .name("tablename", requireNonNull(index.table()).name().name())
                                .set("indexdef", Texts.index(index, null)))),
        new PgTable(
            "pg_constraint",
            2606,
            """
            oid:oid conname:name connamespace:oid contype:char condeferrable:bool=f condeferred:bool=f
            convalidated:bool=t conrelid:oid=0 contypid:oid=0 conindid:oid conparentid:oid=0 confrelid:oid=0
            confupdtype:char confdeltype:char confmatchtype:char conislocal:bool=t coninhcount:int4=0
            connoinherit:bool conkey:_int2 confkey:_int2 confdelsetcols:_int2 conexclop:_oid conbin""",
            in -> in.all(Constraint.class).map(constraint -> constraint(in, constraint))),
        new PgTable(
            "pg_trigger",
            2620,
            """
            oid:oid tgrelid:oid tgparentid:oid=0 tgname:name tgfoid:oid=0 tgtype:int2 tgenabled:char=O
            tgisinternal:bool=f tgconstrrelid:oid=0 tgconstrindid:oid=0 tgconstraint:oid=0
            tgdeferrable:bool=f tginitdeferred:bool=f tgnargs:int2=0 tgattr:int2vector tgargs:bytea= tgqual
            tgoldtable:name tgnewtable:name""",
            in ->
                in.all(PgObject.Code.class)
                    .flatMap(
                        code ->
                            code.definition() instanceof TriggerSpec trigger
                                ? Stream.of(trigger(in, code, trigger))
                                : Stream.of())));
  }

  private static TableSpec table(Inventory in, QualifiedName name) {
    return requireNonNull(in.catalog.tables().get(name)).spec();
  }

  private static List<Integer> numbers(TableSpec table, List<String> columns) {
    return Lists.transform(columns, column -> table.indexOf(column) + 1);
  }

  private static Row index(Inventory in, Relation relation) {
    TableSpec table = requireNonNull(relation.table());
    IndexSpec index = requireNonNull(relation.index());
    int width = index.parts().size();
    return new Row()
        .set("indexrelid", relation.oid())
        .set("indrelid", in.oidOf("pg_class", table.name()))
        .set("indnatts", width)
        .set("indnkeyatts", width)
        .set("indisunique", index.unique())
        .set("indnullsnotdistinct", index.nulls() == IndexSpec.Nulls.NOT_DISTINCT)
        .set("indisprimary", index.equals(table.primaryKey()))
        .set("indkey", numbers(table, index.columns()))
        .set("indcollation", Collections.nCopies(width, 0))
        .set("indclass", Collections.nCopies(width, 0))
        .set(
            "indoption",
            Lists.transform(index.parts(), part -> part.descending() ? DESCENDING : 0));
  }

  private static Row constraint(Inventory in, Constraint constraint) {
    TableSpec table = in.get(Relation.class, constraint.owner()).map(Relation::table).orElse(null);
    ForeignKey key = constraint.reference();
    Row row =
        Row.of(constraint, "conname")
            .set("connamespace", in.schemaOf(constraint))
            .set("contype", constraint.kind())
            .set(table == null ? "contypid" : "conrelid", constraint.owner())
            .set("conindid", constraint.index())
            .set("confupdtype", key == null ? ' ' : letter(key.onUpdate()))
            .set("confdeltype", key == null ? ' ' : letter(key.onDelete()))
            .set("confmatchtype", key == null ? ' ' : 's')
            .set("connoinherit", constraint.check() == null)
            .set("conkey", table == null ? null : numbers(table, constraint.columns()));
    if (key != null) {
      TableSpec parent = table(in, key.parent());
      IndexSpec unique = parent.keyOn(key.parentColumns());
      String index = unique == null ? "" : requireNonNull(unique.constraint());
      row.set("confrelid", in.oidOf("pg_class", key.parent()))
          .set("conindid", in.oidOf("pg_class", new QualifiedName(key.parent().schema(), index)))
          .set("confkey", numbers(parent, key.parentColumns()));
    } else if (constraint.check() != null) {
      row.set("conbin", Texts.shown(constraint.check().sql()))
          .set("convalidated", !constraint.check().unchecked());
    }
    return row;
  }

  private static char letter(ForeignKey.Action action) {
    return switch (action) {
      case NO_ACTION -> 'a';
      case RESTRICT -> 'r';
      case CASCADE -> 'c';
      case SET_NULL -> 'n';
      case SET_DEFAULT -> 'd';
    };
  }

  /** The bits of {@code tgtype} are FOR EACH ROW, BEFORE, INSERT, DELETE and UPDATE. */
  private static Row trigger(Inventory in, PgObject object, TriggerSpec trigger) {
    int event =
        switch (trigger.event()) {
          case INSERT -> 4;
          case DELETE -> 8;
          case UPDATE -> 16;
        };
    return Row.of(object, "tgname")
        .set("tgrelid", in.oidOf("pg_class", trigger.table()))
        .set("tgtype", 1 | (trigger.before() ? 2 : 0) | event)
        .set("tgattr", numbers(table(in, trigger.table()), trigger.columns()));
  }
}
