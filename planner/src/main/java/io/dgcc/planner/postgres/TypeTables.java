package io.dgcc.planner.postgres;

import com.google.common.collect.BiMap;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.dgcc.engine.program.Parameter;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.rights.Securable;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The catalogue tables of types and routines. */
final class TypeTables {
  static final long SQL_LANGUAGE = 14;

  private static final ImmutableSet<PgType> JOINED_BY_UNDERSCORE =
      Sets.immutableEnumSet(
          PgType.JSON,
          PgType.JSONB,
          PgType.DATE,
          PgType.TIME,
          PgType.TIMETZ,
          PgType.TIMESTAMP,
          PgType.TIMESTAMPTZ,
          PgType.INTERVAL,
          PgType.NUMERIC,
          PgType.UUID,
          PgType.VOID,
          PgType.TRIGGER);
  private static final ImmutableMap<String, String> CODEC_COLUMNS =
      ImmutableMap.of(
          "typinput", "in", "typoutput", "out", "typreceive", "recv", "typsend", "send");

  /** The names of PostgreSQL's functions that read and write types, by which drivers tell them. */
  static final ImmutableBiMap<String, Long> CODECS = codecs();

  private TypeTables() {}

  static List<PgTable> all() {
    return List.of(
        new PgTable(
            "pg_type",
            1247,
            """
            oid:oid typname:name typnamespace:oid=11 typowner:oid=10 typlen:int2=-1 typbyval:bool=f
            typtype:char=b typcategory:char typispreferred:bool=f typisdefined:bool=t typdelim:char=,
            typrelid:oid=0 typelem:oid=0 typarray:oid=0 typinput:regproc typoutput:regproc
            typreceive:regproc typsend:regproc typalign:char=i typstorage:char=p typnotnull:bool=f
            typbasetype:oid=0 typtypmod:int4=-1 typndims:int4=0 typcollation:oid=0 typdefaultbin typdefault
            typacl:_text tableoid:oid=1247""",
            in ->
                Stream.concat(
                    Arrays.stream(PgType.values()).flatMap(TypeTables::builtIn),
                    in.all(PgObject.Domain.class).map(domain -> domain(in, domain)))),
        new PgTable(
            "pg_enum",
            3501,
            "oid:oid enumtypid:oid enumsortorder:float4 enumlabel:name",
            in ->
                in.all(PgObject.Domain.class)
                    .filter(TypeTables::isEnum)
                    .flatMap(TypeTables::labels)),
        new PgTable(
            "pg_proc",
            1255,
            """
            oid:oid proname:name pronamespace:oid proowner:oid=10 prolang:oid=14 procost:float4=100
            prorows:float4=0 provariadic:oid=0 prokind:char prosecdef:bool=t proleakproof:bool=f
            proisstrict:bool proretset:bool=f provolatile:char proparallel:char=u pronargs:int2
            pronargdefaults:int2=0 prorettype:oid proargtypes:oidvector proallargtypes:_oid
            proargmodes:_char proargnames:_text proargdefaults protrftypes:_oid prosrc probin prosqlbody
            proconfig:_text proacl:_text""",
            in ->
                in.all(PgObject.Code.class)
                    .flatMap(
                        code ->
                            code.definition() instanceof RoutineSpec spec
                                ? Stream.of(routine(in, code, Signature.of(spec, in.catalog)))
                                : Stream.of())));
  }

  private static String codec(PgType type) {
    return type.ownName() + (JOINED_BY_UNDERSCORE.contains(type) ? "_" : "");
  }

  private static ImmutableBiMap<String, Long> codecs() {
    BiMap<String, Long> codecs = HashBiMap.create();
    long oid = 8_000; // PostgreSQL keeps these free.
    for (String direction : CODEC_COLUMNS.values()) {
      codecs.put("array_" + direction, oid++);
      for (PgType type : PgType.values()) {
        codecs.put(codec(type) + direction, oid++);
      }
    }
    return ImmutableBiMap.copyOf(codecs);
  }

  private static Row type(PgType type, String codec) {
    Row row = new Row();
    CODEC_COLUMNS.forEach((column, direction) -> row.set(column, CODECS.get(codec + direction)));
    return row.set("typcollation", type.category() == 'S' ? RelationTables.DEFAULT_COLLATION : 0);
  }

  private static Stream<Row> builtIn(PgType type) {
    Row own =
        type(type, codec(type))
            .set("oid", type.oid())
            .set("typname", type.ownName())
            .set("typlen", type.length())
            .set("typbyval", type.length() > 0 && type.length() <= Long.BYTES)
            .set("typtype", type.category() == 'P' || type == PgType.UNKNOWN ? 'p' : 'b')
            .set("typcategory", type.category())
            .set("typelem", type.isVector() ? PgType.oidOf(type.dataType().elementType()) : 0)
            .set("typarray", type.arrayOid());
    Row array =
        type(type, "array_")
            .set("oid", type.arrayOid())
            .set("typname", "_" + type.ownName())
            .set("typcategory", 'A')
            .set("typelem", type.oid());
    return type.arrayOid() == 0 ? Stream.of(own) : Stream.of(own, array);
  }

  /** {@code CREATE TYPE .. AS ENUM} makes a domain. */
  private static boolean isEnum(PgObject.Domain domain) {
    return domain.spec().type().kind() == TypeKind.ENUM && domain.spec().value().domain() == null;
  }

  private static Stream<Row> labels(PgObject.Domain domain) {
    List<String> labels = domain.spec().type().labels();
    return IntStream.range(0, labels.size())
        .mapToObj(
            place ->
                new Row()
                    .set("oid", Oids.of("label", domain.oid() + " " + place))
                    .set("enumtypid", domain.oid())
                    .set("enumsortorder", place + 1f)
                    .set("enumlabel", labels.get(place)));
  }

  private static Row domain(Inventory in, PgObject.Domain domain) {
    DataType type = domain.spec().type();
    String defaultSql = domain.spec().value().defaultSql();
    return type(PgType.of(type), codec(PgType.of(type)))
        .set("oid", domain.oid())
        .name("typname", domain.name().name())
        .set("typnamespace", in.schemaOf(domain))
        .set("typlen", PgType.lengthOf(type))
        .set("typtype", isEnum(domain) ? 'e' : 'd')
        .set("typcategory", isEnum(domain) ? 'E' : PgType.of(type).category())
        .set("typnotnull", !domain.spec().value().nullable())
        .set("typbasetype", isEnum(domain) ? 0 : in.typeOf(domain.spec().value()))
        .set("typtypmod", PgType.modifierOf(type))
        .set("typdefault", defaultSql == null ? null : Texts.shown(defaultSql));
  }

  private static Row routine(Inventory in, PgObject object, Signature signature) {
    List<Parameter> all = signature.parameters();
    List<Parameter> inputs = all.stream().filter(Parameter::in).toList();
    Row row =
        Row.of(object, "proname")
            .set("pronamespace", in.schemaOf(object))
            .set("prokind", signature.returns() == null ? 'p' : 'f')
            .set("proisstrict", signature.routine().nullOnNullInput())
            .set("provolatile", signature.routine().deterministic() ? 'i' : 'v')
            .set("pronargs", inputs.size())
            .set(
                "prorettype",
                signature.returns() == null ? PgType.VOID.oid() : PgType.oidOf(signature.returns()))
            .set("proargtypes", Lists.transform(inputs, input -> PgType.oidOf(input.type())))
            .set(
                "proargnames",
                all.isEmpty() ? null : Lists.transform(all, each -> PgNames.swap(each.name())))
            .set("prosrc", Texts.shown(signature.sql()))
            .set("proacl", Privileges.list(in, Securable.of(Privilege.EXECUTE, object.name())));
    if (Iterables.any(all, Parameter::out)) {
      row.set("proallargtypes", Lists.transform(all, each -> PgType.oidOf(each.type())))
          .set(
              "proargmodes",
              Lists.transform(all, each -> !each.out() ? 'i' : each.in() ? 'b' : 'o'));
    }
    return row;
  }
}
