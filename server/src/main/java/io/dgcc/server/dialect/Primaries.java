package io.dgcc.server.dialect;

import com.google.common.collect.ImmutableSet;
import io.dgcc.planner.postgres.PgCatalog;
import io.dgcc.server.dialect.Operand.Shape;
import io.dgcc.server.dialect.PgToken.Kind;
import io.dgcc.storage.schema.QualifiedName;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The operands that have no operator: literals, names, calls and what is in brackets. */
final class Primaries {
  /** What comes before a string that may be any expression, and not only a literal. */
  private static final ImmutableSet<String> BEFORE_VALUE =
      Keywords.of("( [ , = <> != DEFAULT THEN ELSE");

  private static final ImmutableSet<String> OF_ARRAYS_AND_JSON =
      Keywords.of("|| @> <@ && -> ->> #> #>>");

  /** What comes before the name of an object, which may have a list after it. */
  private static final ImmutableSet<String> BEFORE_OBJECT =
      Keywords.of("INTO TABLE REFERENCES AS WITH RECURSIVE UPDATE CONSTRAINT");

  private static final ImmutableSet<String> TYPED_WORDS = Keywords.of("true false null on off");
  private static final Pattern ZONED_TIME =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d[ T][\\d:.]{5,18} ?(Z|[-+][\\d:]{1,8})");

  /** An interval that starts with an amount and its unit, or a date before the era. */
  private static final Pattern WORDED_TIME =
      Pattern.compile(
          "(?i)-?[\\d.]++ ?(year|mon(th)?|week|day|hour|min(ute)?|(milli|micro)?sec(ond)?)s?\\b.{0,80}|\\d{4}-[^B]{3,40} BC");

  final Casts casts;
  private final Clauses clauses;
  private final Draft draft;

  Primaries(Clauses clauses) {
    this.clauses = clauses;
    this.draft = clauses.draft;
    this.casts = new Casts(clauses);
  }

  @Nullable Operand primary(int from, int to) {
    if (draft.is(from, Kind.NUMBER)) {
      return new Operand(from, from + 1, Shape.NUMBER);
    } else if (draft.is(from, Kind.PARAMETER)) {
      return new Operand(from, from + 1, Shape.PARAMETER);
    } else if (draft.is(from, Kind.STRING)) {
      return string(from, to);
    }
    int end = draft.after(from);
    return switch (draft.word(from)) {
      case "(" -> parenthesized(from, end);
      case "[" -> {
        clauses.inside(from);
        draft.prefix(from, "ARRAY");
        yield Operand.named(from, end, "ARRAY");
      }
      case "CASE" -> {
        clauses.inside(from);
        yield end == from + 1 ? null : new Operand(from, end, Shape.OTHER, "CASE", false);
      }
      case "LEFT", "RIGHT" -> draft.is(end, "(") ? new Calls(clauses).rewrite(from, end) : null;
      default -> draft.isName(from) ? named(from) : null;
    };
  }

  private Operand parenthesized(int from, int end) {
    Clauses.Run run = clauses.inside(from);
    Operand inner = run.first();
    return inner != null && (run.whole() || draft.is(from + 1, "SELECT"))
        ? inner.spanning(from, end)
        : new Operand(from, end, Shape.OTHER);
  }

  /**
   * To PostgreSQL a string is whatever its place needs. Where dgcc would read the same text as
   * another array, binary value, time or JSON, or not at all, the planner is left to decide.
   */
  private Operand string(int from, int to) {
    int end = draft.find(from, to, i -> !draft.is(i, Kind.STRING));
    boolean value =
        BEFORE_VALUE.contains(draft.word(from - 1))
            || OF_ARRAYS_AND_JSON.contains(draft.word(from - 1))
            || OF_ARRAYS_AND_JSON.contains(draft.word(end));
    if (!value || draft.is(end, "::") || draft.is(end, "AS")) {
      return new Operand(from, end, Shape.STRING);
    }
    String text = draft.value(from);
    if (draft.is(from - 1, "(")
        && draft.is(end, ")")
        && Set.of("ANY", "ALL", "SOME").contains(draft.word(from - 2))) {
      draft.suffix(end - 1, ", CAST(NULL AS VARCHAR ARRAY)");
      draft.wrap(from, end, "CONVERT");
    } else if (mayMeanOtherwise(text)) {
      draft.wrap(from, end, "LITERAL");
    }
    return new Operand(from, end, Shape.STRING);
  }

  private static boolean mayMeanOtherwise(String text) {
    char first = text.isEmpty() ? ' ' : text.charAt(0);
    return "{[\"".indexOf(first) >= 0
        || text.contains("\\")
        || TYPED_WORDS.contains(text)
        || (((first >= '0' && first <= '9') || first == '-')
            && (ZONED_TIME.matcher(text).matches() || WORDED_TIME.matcher(text).matches()));
  }

  private Operand named(int from) {
    int end = draft.afterName(from);
    if (BEFORE_OBJECT.contains(draft.word(from - 1))) {
      qualifier(from);
      return new Operand(from, end, Shape.COLUMN, draft.value(end - 1), true);
    }
    Operand literal = casts.typedLiteral(from, end);
    if (literal != null) {
      return literal;
    } else if (draft.is(from, "ARRAY") && (draft.is(end, "[") || draft.is(end, "("))) {
      clauses.inside(end);
      return Operand.named(from, draft.after(end), "ARRAY");
    } else if (draft.is(from, "CAST", "(")) {
      return casts.call(from);
    } else if (draft.is(end, "(") && !draft.is(draft.after(end), "AS", "(")) {
      return new Calls(clauses).rewrite(from, end);
    } else if (end > from + 1) {
      qualifier(from);
      Shape shape = draft.is(end - 1, "*") ? Shape.STAR : Shape.COLUMN;
      return new Operand(from, end, shape, draft.value(end - 1), true);
    }
    return word(from);
  }

  private Operand word(int at) {
    String word = draft.word(at);
    switch (word) {
      case "NULL", "TRUE", "FALSE" -> {
        return new Operand(at, at + 1, Shape.OTHER);
      }
      case "USER", "CURRENT_USER", "SESSION_USER", "CURRENT_ROLE" -> {
        if (!draft.is(at - 1, "OVERRIDING")) {
          draft.set(at, "PG_CATALOG.NAME_OF(CURRENT_USER)");
        }
      }
      case "CURRENT_SCHEMA", "CURRENT_CATALOG" -> draft.wrap(at, at + 1, "NAME_OF");
      case "CURRENT_TIME", "LOCALTIME" -> draft.suffix(at, "(6)");
      case "CURRENT_DATE", "CURRENT_TIMESTAMP", "LOCALTIMESTAMP" -> {}
      default -> {
        return new Operand(at, at + 1, Shape.COLUMN, draft.value(at), true);
      }
    }
    return Operand.named(at, at + 1, word);
  }

  /** PostgreSQL's clients get an information_schema with its columns and its names. */
  void qualifier(int at) {
    int schema = draft.names(at, "DGCC") && draft.is(at + 3, ".") ? at + 2 : at;
    if (draft.is(schema + 1, ".") && draft.names(schema, "INFORMATION_SCHEMA")) {
      draft.set(schema, QualifiedName.quote(PgCatalog.INFORMATION_SCHEMA));
    }
  }
}
