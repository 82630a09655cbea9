package io.dgcc.server.dialect;

import io.dgcc.planner.postgres.PgType;
import io.dgcc.server.dialect.Operand.Shape;
import io.dgcc.server.dialect.PgToken.Kind;
import io.dgcc.storage.type.Literals;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Casts and typed literals. One that PostgreSQL does otherwise becomes a call of CONVERT. */
final class Casts {
  private final Clauses clauses;
  private final Draft draft;

  Casts(Clauses clauses) {
    this.clauses = clauses;
    this.draft = clauses.draft;
  }

  /** {@code value::type}. */
  Operand suffix(Operand value) {
    int at = value.to();
    TypeSpelling type = TypeSpelling.read(draft, at + 1);
    Operand cast = result(value, value.from(), type.end(), type, at + 1);
    String target = target(value.shape(), type);
    if (target == null) {
      draft.replace(at + 1, type.end(), type.sql());
    } else {
      draft.replace(at, type.end(), ", " + target);
      draft.wrap(value.from(), type.end(), "CONVERT");
    }
    return cast;
  }

  /** {@code CAST(value AS type)}. */
  Operand call(int from) {
    int end = draft.after(from + 1);
    int as = draft.find(from + 2, end - 1, "AS");
    Clauses.Run run = clauses.expression(from + 2, as);
    Operand value =
        run.whole() && run.first() != null ? run.first() : new Operand(0, 0, Shape.OTHER);
    TypeSpelling type = TypeSpelling.read(draft, as + 1);
    if (as == end - 1 || type.end() != end - 1 || type.sql().isEmpty()) {
      return new Operand(from, end, Shape.OTHER);
    }
    Operand cast = result(value, from, end, type, as + 1);
    String target = target(value.shape(), type);
    if (target == null) {
      draft.replace(as + 1, end - 1, type.sql());
    } else {
      draft.set(from, "PG_CATALOG.CONVERT");
      draft.replace(as, end - 1, ", " + target);
    }
    return cast;
  }

  /** {@code type 'text'}, if that is what starts with this name. */
  @Nullable Operand typedLiteral(int from, int afterName) {
    int next = draft.is(afterName, "(") ? draft.after(afterName) : afterName;
    boolean longer = draft.is(next + 1, "TIME", "ZONE") || draft.is(next, "PRECISION");
    if ((!draft.is(next, Kind.STRING) && !longer && !draft.is(next, "VARYING"))
        || draft.is(next, "AT")) {
      return null;
    }
    TypeSpelling type = TypeSpelling.read(draft, from);
    int string = type.end();
    if (type.known() == null || !draft.is(string, Kind.STRING)) {
      return null;
    }
    int end = string + 1;
    if (type.known() == PgType.INTERVAL) {
      end =
          draft.find(
              end,
              draft.size(),
              i ->
                  !Set.of("YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "TO")
                      .contains(draft.word(i)));
    }
    Operand literal = result(new Operand(from, end, Shape.STRING), from, end, type, from);
    String target = target(Shape.STRING, type);
    if (end == string + 1) {
      draft.replace(from, string, target == null ? "CAST(" : "PG_CATALOG.CONVERT(");
      draft.suffix(string, target == null ? " AS " + type.sql() + ")" : ", " + target + ")");
    }
    return literal;
  }

  private Operand result(Operand value, int from, int to, TypeSpelling type, int typeStart) {
    return new Operand(
        from,
        to,
        type.known() == PgType.INTERVAL && !type.array() ? Shape.INTERVAL : Shape.OTHER,
        value.named() ? value.label() : type.label(draft, typeStart),
        value.named());
  }

  /** The second argument of CONVERT, or null if dgcc's own cast does the same as PostgreSQL's. */
  private static @Nullable String target(Shape value, TypeSpelling type) {
    PgType known = type.known();
    String typed = "CAST(NULL AS " + type.sql() + ")";
    if (known != null && known.isOfCatalog() && !type.array()) {
      return Literals.quote(known.name());
    } else if (known == null || type.array()) {
      return type.array() ? typed : null;
    }
    return switch (known) {
      case TEXT, VARCHAR, BPCHAR ->
          value == Shape.STRING || value == Shape.PARAMETER ? null : typed;
      case INT2, INT4, INT8 -> value == Shape.COLUMN || value == Shape.OTHER ? typed : null;
      case NUMERIC -> type.sized() ? null : Literals.quote(known.name());
      case INTERVAL -> type.sized() ? typed : Literals.quote(known.name());
      case BOOL, BYTEA, JSON, JSONB -> typed;
      case DATE, TIME, TIMETZ, TIMESTAMP, TIMESTAMPTZ -> value == Shape.PARAMETER ? null : typed;
      default -> null;
    };
  }
}
