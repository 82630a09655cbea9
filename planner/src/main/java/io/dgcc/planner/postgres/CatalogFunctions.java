package io.dgcc.planner.postgres;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.planner.postgres.PgObject.Constraint;
import io.dgcc.planner.postgres.PgObject.Relation;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The functions that describe the catalogue's objects. An unknown OID gives NULL. */
final class CatalogFunctions {
  private static final DataType TEXT = DataType.VARCHAR;
  private static final DataType OID = PgType.OID.dataType();
  private static final DataType NAME = PgType.NAME.dataType();

  /** A size is shown in a unit until it has so many of them. */
  private static final long MOST_UNITS = 10 * 1_024;

  private CatalogFunctions() {}

  static void addTo(Library library) {
    addDefinitions(library);
    addNames(library);
    addSizes(library);
    library.add(
        "OBJ_DESCRIPTION SHOBJ_DESCRIPTION",
        1,
        2,
        call -> about(call, PgObject.class, TEXT, (object, a) -> object.comment()));
    library.add(
        "COL_DESCRIPTION",
        2,
        2,
        call ->
            about(
                call,
                Relation.class,
                TEXT,
                (relation, a) ->
                    a.bigint(1) < 1 || a.bigint(1) > relation.columns().size()
                        ? null
                        : relation.columns().get(a.integer(1) - 1).comment()));

    // These are about kinds of object of which dgcc has none.
    library.add(
        "PG_GET_PARTKEYDEF PG_GET_PARTITION_CONSTRAINTDEF PG_GET_RULEDEF PG_GET_STATISTICSOBJDEF"
            + " PG_GET_STATISTICSOBJDEF_COLUMNS PG_GET_SERIAL_SEQUENCE PG_GET_FUNCTION_SQLBODY PG_TABLESPACE_LOCATION",
        1,
        2,
        call -> new Constant(TEXT, null));
    library.add(
        "PG_PARTITION_ANCESTORS",
        1,
        1,
        call -> new Constant(DataType.arrayOf(PgType.REGCLASS.dataType()), new Object[0]));
    library.add(
        "PG_RELATION_IS_PUBLISHABLE PG_IS_OTHER_TEMP_SCHEMA",
        1,
        1,
        call -> call.strict(DataType.BOOLEAN, a -> false));
  }

  /** A function of the object whose OID is its first argument. */
  private static <T extends PgObject> Expr about(
      Call call, Class<T> kind, DataType type, BiFunction<T, Operands, @Nullable Object> body) {
    return call.taking(OID)
        .strict(
            type,
            a ->
                call.inventory()
                    .get(kind, a.bigint(0))
                    .map(found -> body.apply(found, a))
                    .orElse(null));
  }

  /** The same for a relation, which may also be given by its name. */
  private static Expr aboutRelation(
      Call call, DataType type, Function<Relation, @Nullable Object> body) {
    return about(
        call.with(References.cast(call, call.argument(0), PgType.REGCLASS)),
        Relation.class,
        type,
        (relation, a) -> body.apply(relation));
  }

  private static void addDefinitions(Library library) {
    // The catalogue tables hold an expression as its text.
    library.add("PG_GET_EXPR", 2, 3, call -> Casts.coerce(call.argument(0), TEXT));
    library.add(
        "PG_GET_VIEWDEF",
        1,
        2,
        call -> aboutRelation(call, TEXT, view -> Texts.view(call.inventory(), view)));
    library.add(
        "PG_GET_INDEXDEF",
        1,
        3,
        call -> about(call, Relation.class, TEXT, (index, a) -> index(call, index, a)));
    library.add(
        "PG_GET_CONSTRAINTDEF",
        1,
        2,
        call ->
            about(
                call,
                Constraint.class,
                TEXT,
                (constraint, a) ->
                    Texts.constraint(call.inventory(), constraint, call.standpoint().schema())));
    library.add(
        "PG_GET_TRIGGERDEF PG_GET_FUNCTIONDEF",
        1,
        2,
        call -> about(call, PgObject.Code.class, TEXT, (code, a) -> Texts.code(code)));
    library.add(
        "PG_GET_FUNCTION_ARGUMENTS PG_GET_FUNCTION_IDENTITY_ARGUMENTS",
        1,
        1,
        call -> signature(call, Signature::arguments));
    library.add(
        "PG_GET_FUNCTION_RESULT",
        1,
        1,
        call ->
            signature(
                call,
                found -> found.returns() == null ? null : PgType.toSql(found.returns(), false)));
  }

  private static @Nullable String index(Call call, Relation index, Operands a) {
    long column = a.size() > 1 ? a.bigint(1) : 0;
    if (column == 0 || index.index() == null) {
      return Texts.index(
          index, a.size() > 2 && a.get(2).equals(true) ? call.standpoint().schema() : null);
    }
    return column < 0 || column > index.columns().size()
        ? ""
        : PgNames.toSql(index.columns().get((int) column - 1).name());
  }

  private static Expr signature(Call call, Function<Signature, @Nullable String> part) {
    return about(
        call,
        PgObject.Code.class,
        TEXT,
        (code, a) ->
            code.definition() instanceof RoutineSpec spec
                ? part.apply(Signature.of(spec, call.inventory().catalog))
                : null);
  }

  private static void addNames(Library library) {
    library.add(
        "FORMAT_TYPE",
        2,
        2,
        call ->
            call.taking(OID, DataType.INTEGER)
                .lenient(TEXT, a -> a.has(0) ? typeName(call, a) : null));
    library.add(
        "OIDVECTORTYPES",
        1,
        1,
        call ->
            call.taking(PgType.OIDVECTOR.dataType())
                .strict(
                    TEXT,
                    a ->
                        Arrays.stream(a.array(0))
                            .map(
                                oid ->
                                    References.nameOf(
                                        call.inventory(),
                                        PgType.REGTYPE,
                                        (Long) requireNonNull(oid),
                                        call.standpoint().schema()))
                            .collect(Collectors.joining(", "))));
    library.add(
        "PG_GET_USERBYID",
        1,
        1,
        call ->
            call.taking(OID)
                .strict(
                    NAME,
                    a ->
                        call.inventory()
                            .get(PgObject.Role.class, a.bigint(0))
                            .map(role -> PgNames.swap(role.name().name()))
                            .orElse("unknown (OID=" + a.bigint(0) + ")")));
    library.add(
        "PG_TABLE_IS_VISIBLE PG_FUNCTION_IS_VISIBLE PG_TYPE_IS_VISIBLE PG_COLLATION_IS_VISIBLE",
        1,
        1,
        call -> call.taking(OID).strict(DataType.BOOLEAN, a -> isVisible(call, a.bigint(0))));
    for (PgType type : PgType.values()) {
      if (type.isReference()) {
        library.add(
            "TO_" + type,
            1,
            1,
            call -> call.strict(type.dataType(), a -> find(call, type, a.text(0))));
      }
    }
    library.add(
        "CURRENT_SCHEMAS",
        1,
        1,
        call -> call.taking(DataType.BOOLEAN).strict(DataType.arrayOf(NAME), a -> path(call, a)));
    library.add(
        "PG_MY_TEMP_SCHEMA",
        0,
        0,
        call -> {
          String schema = Objects.requireNonNullElse(call.standpoint().temporarySchema(), "");
          return call.strict(
              OID, a -> call.inventory().oidOf("pg_namespace", QualifiedName.first(schema)));
        });

    library.add(
        "PG_ENCODING_TO_CHAR",
        1,
        1,
        call -> call.strict(NAME, a -> a.bigint(0) == ServerTables.UTF8 ? "UTF8" : ""));
    library.add(
        "PG_CHAR_TO_ENCODING",
        1,
        1,
        call ->
            call.strict(
                DataType.INTEGER,
                a -> a.text(0).equalsIgnoreCase("UTF8") ? ServerTables.UTF8 : -1));
    library.add("GETDATABASEENCODING PG_CLIENT_ENCODING", 0, 0, call -> new Constant(NAME, "UTF8"));
  }

  private static String typeName(Call call, Operands a) {
    long oid = a.bigint(0);
    PgType type = PgType.withOid(oid);
    if (type != null) {
      return type.toSql(a.has(1) ? a.integer(1) : -1) + (type.oid() == oid ? "" : "[]");
    }
    return oid == 0 || call.inventory().get(PgObject.Domain.class, oid).isPresent()
        ? References.nameOf(call.inventory(), PgType.REGTYPE, oid, call.standpoint().schema())
        : "???";
  }

  private static @Nullable Boolean isVisible(Call call, long oid) {
    if (PgType.withOid(oid) != null || oid == RelationTables.DEFAULT_COLLATION) {
      return true;
    }
    return call.inventory()
        .get(PgObject.class, oid)
        .map(object -> References.isVisible(call.inventory(), call.standpoint(), object))
        .orElse(null);
  }

  private static @Nullable Long find(Call call, PgType type, String name) {
    long oid = References.find(call.inventory(), call.standpoint(), type, name);
    return oid == 0 ? null : oid;
  }

  private static Object[] path(Call call, Operands a) {
    Standpoint from = call.standpoint();
    boolean implicit = a.get(0).equals(true);
    List<String> schemas = new ArrayList<>();
    if (implicit) {
      Stream.ofNullable(from.temporarySchema()).forEach(schemas::add);
      schemas.add(PgCatalog.SCHEMA);
    }
    schemas.add(from.schema());
    from.path().stream().filter(schema -> !QualifiedName.isTemporary(schema)).forEach(schemas::add);
    return schemas.stream().distinct().map(PgNames::shown).toArray();
  }

  /** Sizes are those in memory. A table's includes its indexes, which have none of their own. */
  private static void addSizes(Library library) {
    library.add(
        "PG_TABLE_SIZE PG_RELATION_SIZE PG_TOTAL_RELATION_SIZE",
        1,
        1,
        call ->
            aboutRelation(
                call,
                DataType.BIGINT,
                relation -> {
                  Table table = call.inventory().catalog.tables().get(relation.name());
                  return table == null || relation.kind() != 'r' ? 0L : table.sizeBytes();
                }));
    library.add(
        "PG_DATABASE_SIZE PG_TABLESPACE_SIZE",
        1,
        1,
        call -> call.strict(DataType.BIGINT, a -> call.inventory().catalog.sizeBytes()));
    library.add(
        "PG_SIZE_PRETTY",
        1,
        1,
        call -> call.taking(DataType.BIGINT).strict(TEXT, a -> pretty(a.bigint(0))));
  }

  private static String pretty(long bytes) {
    List<String> units = List.of("bytes", "kB", "MB", "GB", "TB", "PB");
    double size = (double) bytes;
    int unit = 0;
    for (; Math.abs(size) >= MOST_UNITS - 0.5 && unit + 1 < units.size(); unit++) {
      size /= 1_024;
    }
    return Math.round(size) + " " + units.get(unit);
  }
}
