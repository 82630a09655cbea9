package io.dgcc.server.dialect;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import io.dgcc.server.dialect.Operand.Shape;
import io.dgcc.server.dialect.PgToken.Kind;
import io.dgcc.storage.type.Literals;
import org.jspecify.annotations.Nullable;

/**
 * The operators that bind more tightly than a comparison. One that dgcc lacks, or gives another
 * meaning, becomes a call.
 */
final class Operators {
  private static final int OTHER = 1;
  private static final int SUM = 2;
  private static final int PRODUCT = 3;
  private static final int POWER = 4;

  private static final ImmutableSet<String> SHARED =
      Keywords.of("+ - * < > = <= >= <> != ~ ~* !~ !~*");
  private static final ImmutableSet<String> REGULAR_MATCHES = Keywords.of("~ ~* !~ !~*");
  private static final ImmutableMap<String, String> MATCHES =
      ImmutableMap.of("~~", "LIKE", "!~~", "NOT LIKE", "~~*", "ILIKE", "!~~*", "NOT ILIKE");
  private static final ImmutableMap<String, String> FUNCTIONS =
      ImmutableMap.<String, String>builder()
          .put("||", "JOINED")
          .put("/", "DIVIDE")
          .put("%", "MOD")
          .put("^", "POW")
          .put("&", "BIT_AND_OF")
          .put("|", "BIT_OR_OF")
          .put("#", "BIT_XOR_OF")
          .put("<<", "SHIFT_LEFT")
          .put(">>", "SHIFT_RIGHT")
          .put("@>", "CONTAINS")
          .put("<@", "CONTAINED_BY")
          .put("&&", "OVERLAP")
          .put("^@", "STARTS_WITH")
          .put("->", "JSON_FIELD")
          .put("->>", "JSON_FIELD_TEXT")
          .put("#>", "JSON_PATH")
          .put("#>>", "JSON_PATH_TEXT")
          .buildOrThrow();
  private static final ImmutableSet<String> COLLATIONS = Keywords.of("DEFAULT c posix UCS_BASIC");

  final Primaries primaries;
  private final Clauses clauses;
  private final Draft draft;

  Operators(Clauses clauses) {
    this.clauses = clauses;
    this.draft = clauses.draft;
    this.primaries = new Primaries(clauses);
  }

  static boolean isUnknown(String symbol) {
    return PgLexer.isOperatorCharacter(symbol.charAt(0))
        && !SHARED.contains(symbol)
        && !FUNCTIONS.containsKey(symbol)
        && !MATCHES.containsKey(symbol)
        && !symbol.equals("@");
  }

  /**
   * Rewrites the operand that starts here, if one does.
   *
   * @param follows whether it comes right after another, as an alias does
   */
  @Nullable Operand operand(int from, int to, boolean follows) {
    if (follows && draft.isName(from) && draft.is(from + 1, "(") && !draft.is(from, "OPERATOR")) {
      return new Operand(from, from + 1, Shape.COLUMN, draft.value(from), true);
    }
    return follows && draft.is(from, "OPERATOR", "(") ? null : binary(from, to, OTHER);
  }

  private @Nullable Operand binary(int from, int to, int weakest) {
    Operand left = unary(from, to);
    boolean joining = false;
    while (left != null && left.to() < to) {
      int at = left.to();
      boolean spelledOut = draft.is(at, "OPERATOR", "(");
      int next = spelledOut ? draft.after(at + 1) : at + 1;
      String symbol = draft.word(spelledOut ? next - 2 : at);
      int level = spelledOut ? OTHER : levelOf(symbol);
      if (level < weakest) {
        break;
      } else if (spelledOut || MATCHES.containsKey(symbol)) {
        draft.replace(at, next, MATCHES.getOrDefault(symbol, symbol));
      }
      Operand right = binary(next, to, level + 1);
      if (right == null && !spelledOut) {
        break;
      }
      String function = right == null ? null : functionFor(symbol, left, right);
      if (right != null && function != null) {
        draft.replace(at, next, ",");
        // A chain of || is one call, so that its length costs no depth.
        if (!joining) {
          draft.prefix(from, "PG_CATALOG." + function + "(");
        }
        joining =
            symbol.equals("||")
                && right.to() + 1 < to
                && draft.is(right.to(), "||")
                && startsOperand(right.to() + 1);
        if (!joining) {
          draft.suffix(right.to() - 1, ")");
        }
      } else if (right != null && REGULAR_MATCHES.contains(symbol)) {
        draft.wrap(right.from(), right.to(), "REGEX");
      }
      left = new Operand(from, right == null ? next : right.to(), Shape.OTHER);
    }
    return left;
  }

  private boolean startsOperand(int at) {
    return !draft.is(at, Kind.SYMBOL) || draft.is(at, "(");
  }

  private static int levelOf(String symbol) {
    return switch (symbol) {
      case "+", "-" -> SUM;
      case "*", "/", "%" -> PRODUCT;
      case "^" -> POWER;
      case "~", "~*", "!~", "!~*" -> OTHER;
      default -> FUNCTIONS.containsKey(symbol) || MATCHES.containsKey(symbol) ? OTHER : 0;
    };
  }

  /**
   * Sums differ only for dates. They stay as written where the operands cannot be dates, and
   * outside queries, where the planner looks for {@code SET n = n + x}.
   */
  private @Nullable String functionFor(String symbol, Operand left, Operand right) {
    boolean interval = left.shape() == Shape.INTERVAL || right.shape() == Shape.INTERVAL;
    if (symbol.equals("+")) {
      return interval ? "PLUS" : null;
    } else if (symbol.equals("-")) {
      boolean numbers = left.shape() == Shape.NUMBER || right.shape() == Shape.NUMBER;
      return interval || (clauses.block != null && !numbers) ? "SUBTRACT" : null;
    }
    return FUNCTIONS.get(symbol);
  }

  private @Nullable Operand unary(int from, int to) {
    String symbol = draft.word(from);
    boolean sign = symbol.equals("-") || symbol.equals("+");
    if (from >= to) {
      return null;
    } else if (!sign && !symbol.equals("~") && !symbol.equals("@")) {
      Operand value = primaries.primary(from, to);
      return value == null ? null : suffixes(value, to);
    }
    clauses.enter(from);
    Operand value = sign ? unary(from + 1, to) : binary(from + 1, to, SUM);
    clauses.leave();
    if (value == null) {
      return null;
    } else if (!sign) {
      draft.set(from, symbol.equals("~") ? "BITNOT(" : "ABS(");
      draft.suffix(value.to() - 1, ")");
    }
    return new Operand(
        from, value.to(), value.shape() == Shape.NUMBER ? Shape.NUMBER : Shape.OTHER);
  }

  private Operand suffixes(Operand primary, int to) {
    int from = primary.from();
    Operand value = primary;
    while (value.to() < to) {
      int at = value.to();
      if (draft.is(at, "::") && draft.isName(at + 1)) {
        value = primaries.casts.suffix(value);
      } else if (draft.is(at, "[")) {
        value = value.spanning(from, subscript(from, at));
      } else if (draft.is(at, ".") && draft.is(at - 1, ")") && draft.isName(at + 1)) {
        draft.replace(at, at + 2, ", " + Literals.quote(draft.value(at + 1)));
        draft.wrap(from, at + 2, "FIELD");
        value = Operand.named(from, at + 2, draft.value(at + 1));
      } else if (draft.is(at, "COLLATE")) {
        value = value.spanning(from, collation(at));
      } else if (draft.is(at, "ISNULL") || draft.is(at, "NOTNULL")) {
        draft.set(at, draft.is(at, "ISNULL") ? "IS NULL" : "IS NOT NULL");
        return new Operand(from, at + 1, Shape.OTHER);
      } else if (draft.is(at, "AT", "TIME") && draft.is(at + 2, "ZONE")) {
        clauses.enter(at);
        Operand zone = at + 3 < to ? primaries.primary(at + 3, to) : null;
        clauses.leave();
        if (zone == null) {
          throw draft.syntaxError(at + 2, "expected a time zone");
        }
        while (draft.is(zone.to(), "::") && draft.isName(zone.to() + 1)) {
          zone = primaries.casts.suffix(zone);
        }
        draft.replace(at, at + 3, ",");
        draft.wrap(from, zone.to(), "AT_ZONE");
        value = Operand.named(from, zone.to(), "TIMEZONE");
      } else {
        break;
      }
    }
    return value;
  }

  private int subscript(int from, int open) {
    int end = draft.after(open);
    int colon = draft.find(open + 1, end - 1, ":");
    clauses.inside(open);
    draft.set(open, colon == open + 1 && colon < end - 1 ? ", 1" : ", ");
    if (colon < end - 1) {
      draft.set(colon, colon == end - 2 ? ", " + Integer.MAX_VALUE : ", ");
    }
    draft.set(end - 1, "");
    draft.wrap(from, end, colon < end - 1 ? "SLICE" : "ITEM");
    return end;
  }

  /** Drops a COLLATE that names the one order that dgcc has, and gives the index after it. */
  int collation(int at) {
    int end = draft.afterName(at + 1);
    if (end > draft.size()) {
      throw draft.syntaxError(at, "expected a collation");
    } else if (!COLLATIONS.contains(draft.value(end - 1))) {
      throw draft.unsupported(at, "A collation other than \"C\"");
    }
    draft.drop(at, end);
    return end;
  }
}
