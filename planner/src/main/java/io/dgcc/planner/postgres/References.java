package io.dgcc.planner.postgres;

import com.google.common.base.CharMatcher;
import com.google.common.base.Suppliers;
import com.google.common.primitives.Longs;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** The types such as {@code regclass}, whose values are OIDs and whose texts are names. */
final class References {
  private References() {}

  /** A name or a number as a value of such a type, or of {@code oid}. */
  static Expr cast(Call call, Expr value, PgType type) {
    call.expect(value, type == PgType.OID ? type.dataType() : DataType.VARCHAR);
    if (!value.type().kind().isText() || type == PgType.OID) {
      return Casts.coerce(value, type.dataType());
    }
    Function<String, Long> found =
        text -> {
          long oid = find(call.inventory(), call.standpoint(), type, text);
          if (oid == 0 && !text.equals("-") && !text.equals("0")) {
            throw notFound(type, text);
          }
          return oid;
        };
    if (value instanceof Constant constant && constant.value() instanceof String text) {
      // Not while planning, since a stored view must compile after what it names has been dropped.
      Supplier<Long> oid = Suppliers.memoize(() -> found.apply(text));
      return call.with().strict(type.dataType(), a -> oid.get());
    }
    return call.with(value).strict(type.dataType(), a -> found.apply(a.text(0)));
  }

  private static DbException notFound(PgType type, String text) {
    String missing = " " + Literals.excerpt(text) + " not found";
    return switch (type) {
      case REGCLASS -> SqlState.TABLE_NOT_FOUND.error("Relation" + missing);
      case REGTYPE -> SqlState.UNKNOWN_TYPE.error("Type" + missing);
      case REGNAMESPACE -> SqlState.SCHEMA_NOT_FOUND.error("Schema" + missing);
      case REGROLE -> SqlState.ROLE_NOT_FOUND.error("Role" + missing);
      default -> SqlState.ROUTINE_NOT_FOUND.error("Routine" + missing);
    };
  }

  /** The OID that a text stands for, or 0. */
  static long find(Inventory in, Standpoint from, PgType type, String text) {
    Long number = Longs.tryParse(text);
    if (number != null) {
      return number;
    }
    String name =
        type == PgType.REGTYPE || type.name().startsWith("REGPROC")
            ? text.replaceFirst("\\([^()\"]*+\\)", "")
            : text;
    List<String> parts = PgNames.parts(name);
    String last = parts.get(parts.size() - 1);
    return switch (type) {
      case REGNAMESPACE -> in.oidOf("pg_namespace", QualifiedName.first(last));
      case REGROLE -> in.roleOid(last);
      case REGCLASS -> along(in, from, "pg_class", parts);
      case REGTYPE -> {
        boolean array = last.endsWith("[]") || last.startsWith("_");
        PgType known =
            name.equals("\"char\"")
                ? PgType.CHAR
                : PgType.named(
                    CharMatcher.whitespace()
                        .trimAndCollapseFrom(last.replaceAll("^_|\\[]", ""), ' '));
        yield known == null
            ? along(in, from, "pg_type", parts)
            : array ? known.arrayOid() : known.oid();
      }
      default ->
          TypeTables.CODECS.getOrDefault(PgNames.swap(last), along(in, from, "pg_proc", parts));
    };
  }

  private static long along(Inventory in, Standpoint from, String home, List<String> parts) {
    long oid = in.oidOf(home, from.find(parts, name -> in.oidOf(home, name) != 0));
    return oid != 0 || parts.size() > 1
        ? oid
        : in.oidOf(home, new QualifiedName(PgCatalog.SCHEMA, parts.get(0)));
  }

  /** Whether an object's name finds it without its schema. */
  static boolean isVisible(Inventory in, Standpoint from, PgObject object) {
    return along(in, from, object.home(), List.of(object.name().name())) == object.oid();
  }

  static String nameOf(Inventory in, PgType type, long oid, String schema) {
    PgType builtIn = type == PgType.REGTYPE ? PgType.withOid(oid) : null;
    if (builtIn != null) {
      return builtIn.sqlName() + (builtIn.oid() == oid ? "" : "[]");
    }
    return in.get(PgObject.class, oid)
        .map(object -> PgNames.toSql(object.name(), schema))
        .orElse(oid == 0 ? "-" : TypeTables.CODECS.inverse().getOrDefault(oid, Long.toString(oid)));
  }
}
