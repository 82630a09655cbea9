package io.dgcc.planner.postgres;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import io.dgcc.planner.postgres.PgObject.Relation;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.rights.Securable;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.type.TypeKind;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The catalogue tables of relations and their columns. */
final class RelationTables {
  static final long HEAP = 2;
  static final long BTREE = 403;
  static final long DEFAULT_COLLATION = 100;

  private RelationTables() {}

  static List<PgTable> all() {
    return List.of(
        new PgTable(
            "pg_namespace",
            2615,
            "oid:oid nspname:name nspowner:oid=10 nspacl:_text",
            in ->
                in.all(PgObject.Schema.class)
                    .map(
                        schema ->
                            Row.of(schema, "nspname")
                                .set(
                                    "nspacl",
                                    Privileges.list(in, Securable.schema(schema.name().name()))))),
        new PgTable(
            "pg_class",
            1259,
            """
            oid:oid relname:name relnamespace:oid reltype:oid=0 reloftype:oid=0 relowner:oid=10 relam:oid=0
            relfilenode:oid=0 reltablespace:oid=0 relpages:int4=0 reltuples:float4=-1 relallvisible:int4=0
            reltoastrelid:oid=0 relhasindex:bool=f relisshared:bool=f relpersistence:char relkind:char
            relnatts:int2 relchecks:int2=0 relhasrules:bool=f relhastriggers:bool=f relhassubclass:bool=f
            relrowsecurity:bool=f relforcerowsecurity:bool=f relispopulated:bool=t relreplident:char=n
            relispartition:bool=f relrewrite:oid=0 relacl:_text reloptions:_text relpartbound""",
            in -> in.all(Relation.class).map(relation -> relation(in, relation))),
        new PgTable(
            "pg_attribute",
            1249,
            """
            attrelid:oid attname:name atttypid:oid attstattarget:int4=-1 attlen:int2 attnum:int2
            attndims:int4=0 attcacheoff:int4=-1 atttypmod:int4=-1 attbyval:bool attalign:char=i
            attstorage:char attcompression:char= attnotnull:bool atthasdef:bool atthasmissing:bool=f
            attidentity:char= attgenerated:char= attisdropped:bool=f attislocal:bool=t attinhcount:int4=0
            attcollation:oid=0 attacl:_text attoptions:_text attfdwoptions:_text""",
            in -> columns(in, (relation, place) -> attribute(in, relation, place))),
        new PgTable(
            "pg_attrdef",
            2604,
            "oid:oid adrelid:oid adnum:int2 adbin",
            in -> columns(in, RelationTables::columnDefault)),
        new PgTable(
            "pg_sequence",
            2224,
            """
            seqrelid:oid seqtypid:oid seqstart:int8 seqincrement:int8 seqmax:int8 seqmin:int8
            seqcache:int8=1 seqcycle:bool""",
            in -> ofKind(in, 'S').map(sequence -> sequence(in, sequence))),
        new PgTable(
            "pg_sequences",
            0,
            """
            schemaname:name sequencename:name sequenceowner:name=dgcc data_type:regtype start_value:int8
            min_value:int8 max_value:int8 increment_by:int8 cycle:bool cache_size:int8=1 last_value:int8""",
            in -> ofKind(in, 'S').map(sequence -> sequenceView(in, sequence))),
        new PgTable(
            "pg_tables",
            0,
            """
            schemaname:name tablename:name tableowner:name=dgcc tablespace:name hasindexes:bool
            hasrules:bool=f hastriggers:bool rowsecurity:bool=f""",
            in ->
                ofKind(in, 'r')
                    .map(
                        table ->
                            named(table, "tablename")
                                .set("hasindexes", hasIndex(table))
                                .set("hastriggers", hasTriggers(in, table)))),
        statistics("pg_stat_user_tables"),
        statistics("pg_statio_all_tables"),
        new PgTable(
            "pg_views",
            0,
            "schemaname:name viewname:name viewowner:name=dgcc definition",
            in ->
                ofKind(in, 'v')
                    .map(view -> named(view, "viewname").set("definition", Texts.view(in, view)))),
        new PgTable(
            "pg_description",
            2609,
            "objoid:oid classoid:oid objsubid:int4=0 description",
            in ->
                Stream.concat(
                    in.all(PgObject.class)
                        .filter(object -> object.comment() != null)
                        .map(object -> description(in, object, object.comment())),
                    columns(in, (relation, place) -> columnComment(in, relation, place)))));
  }

  /** Tools join these to turn a table's name into its OID. dgcc's own figures are in SYS. */
  private static PgTable statistics(String name) {
    return new PgTable(
        name,
        0,
        "relid:oid schemaname:name relname:name",
        in ->
            ofKind(in, 'r')
                .filter(table -> table.table() != null)
                .map(table -> named(table, "relname").set("relid", table.oid())));
  }

  static Stream<Relation> ofKind(Inventory in, char kind) {
    return in.all(Relation.class).filter(relation -> relation.kind() == kind);
  }

  static Row named(PgObject object, String nameColumn) {
    return new Row()
        .name("schemaname", object.name().schema())
        .name(nameColumn, object.name().name());
  }

  /** A row, or none, for each column of each relation. */
  static Stream<Row> columns(Inventory in, BiFunction<Relation, Integer, @Nullable Row> row) {
    return in.all(Relation.class)
        .flatMap(
            relation ->
                IntStream.range(0, relation.columns().size())
                    .boxed()
                    .flatMap(place -> Stream.ofNullable(row.apply(relation, place))));
  }

  private static boolean hasIndex(Relation table) {
    return table.table() != null
        && Iterables.any(
            table.table().allIndexes(), index -> index.isKey() || index.constraint() == null);
  }

  /**
   * PostgreSQL enforces foreign keys by triggers, and psql looks for keys only if there are any.
   */
  private static boolean hasTriggers(Inventory in, Relation table) {
    return table.table() != null
        && (!table.table().foreignKeys().isEmpty()
            || !Iterables.isEmpty(in.catalog.childrenOf(table.name()))
            || !in.catalog.triggersOn(table.name()).isEmpty());
  }

  private static Row relation(Inventory in, Relation relation) {
    Privilege use = relation.kind() == 'S' ? Privilege.USAGE : Privilege.SELECT;
    Row row =
        Row.of(relation, "relname")
            .set("relnamespace", in.schemaOf(relation))
            .set("relpersistence", QualifiedName.isTemporary(relation.name().schema()) ? 't' : 'p')
            .set("relkind", relation.kind())
            .set("relnatts", relation.columns().size());
    if (relation.kind() == 'i') {
      return row.set("relam", BTREE);
    } else if (relation.table() != null) {
      row.set("relam", HEAP)
          .set("relreplident", 'd')
          .set("relhasindex", hasIndex(relation))
          .set("relchecks", relation.table().checks().size())
          .set("relhastriggers", hasTriggers(in, relation));
    }
    return row.set("relacl", Privileges.list(in, Securable.of(use, relation.name())));
  }

  static @Nullable String defaultOf(Relation relation, Column column) {
    String sql = column.isComputed() ? column.computedSql() : column.defaultSql();
    return sql == null || relation.kind() == 'i' ? null : Texts.shown(sql);
  }

  private static Row attribute(Inventory in, Relation relation, int place) {
    Column column = relation.columns().get(place);
    int length = PgType.lengthOf(column.type());
    boolean text = PgType.of(column.type()).category() == 'S';
    Row row =
        new Row()
            .set("attrelid", relation.oid())
            .name("attname", column.name())
            .set("atttypid", in.typeOf(column))
            .set("attlen", length)
            .set("attnum", place + 1)
            .set("attndims", column.type().kind() == TypeKind.ARRAY ? 1 : 0)
            .set("atttypmod", column.domain() == null ? PgType.modifierOf(column.type()) : -1)
            .set("attstorage", length > 0 ? 'p' : 'x')
            .set("attbyval", length > 0 && length <= Long.BYTES)
            .set("attnotnull", !column.nullable() && relation.kind() == 'r')
            .set("atthasdef", defaultOf(relation, column) != null)
            .set("attcollation", text ? DEFAULT_COLLATION : 0);
    if (relation.kind() == 'r' && column.identity() != null) {
      row.set("attidentity", column.identity().always() ? 'a' : 'd');
    }
    return relation.kind() == 'r' && column.isComputed() ? row.set("attgenerated", 's') : row;
  }

  private static @Nullable Row columnDefault(Relation relation, int place) {
    String sql = defaultOf(relation, relation.columns().get(place));
    return sql == null
        ? null
        : new Row()
            .set("oid", Oids.of("default", relation.oid() + " " + place))
            .set("adrelid", relation.oid())
            .set("adnum", place + 1)
            .set("adbin", sql);
  }

  private static Sequence.Options options(Inventory in, Relation sequence) {
    return requireNonNull(in.catalog.sequences().get(sequence.name())).options();
  }

  private static Row sequence(Inventory in, Relation sequence) {
    Sequence.Options options = options(in, sequence);
    return new Row()
        .set("seqrelid", sequence.oid())
        .set("seqtypid", PgType.oidOf(options.type()))
        .set("seqstart", options.start())
        .set("seqincrement", options.increment())
        .set("seqmax", options.maximum())
        .set("seqmin", options.minimum())
        .set("seqcycle", options.cycle());
  }

  private static Row sequenceView(Inventory in, Relation sequence) {
    Sequence.Options options = options(in, sequence);
    return named(sequence, "sequencename")
        .set("data_type", PgType.oidOf(options.type()))
        .set("start_value", options.start())
        .set("min_value", options.minimum())
        .set("max_value", options.maximum())
        .set("increment_by", options.increment())
        .set("cycle", options.cycle());
  }

  private static Row description(Inventory in, PgObject object, @Nullable String text) {
    return new Row()
        .set("objoid", object.oid())
        .set("classoid", in.homeOf(object))
        .set("description", text);
  }

  private static @Nullable Row columnComment(Inventory in, Relation relation, int place) {
    String text = relation.columns().get(place).comment();
    return text == null || relation.kind() == 'i'
        ? null
        : description(in, relation, text).set("objsubid", place + 1);
  }
}
