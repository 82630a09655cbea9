package io.dgcc.parser;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Replaces literals in a plain INSERT, UPDATE, DELETE, SELECT or CALL with {@code ?}, so that
 * statements that differ only in them can share a plan.
 *
 * <p>A literal is replaced only where a parameter of the literal's type means the same and no label
 * or ordinal is at stake: as a whole item of an INSERT's VALUES or of a CALL's arguments, or at the
 * end of an assignment or a comparison in the outermost SET or WHERE. Subqueries stay as they are.
 */
public final class LiteralExtractor {
  /**
   * One literal.
   *
   * @param text a number as written, with its minus, or a string's characters
   */
  public record Literal(boolean number, String text) {}

  /** A statement with a {@code ?} for each of the literals, in order. */
  public record Shape(String sql, List<Literal> literals) {}

  private enum Zone {
    NONE,
    VALUES,
    SET,
    WHERE
  }

  /** What the token before the current one allows. */
  private enum Slot {
    NONE,
    ANY,
    NUMBER,
    NEGATED
  }

  private static final List<String> STATEMENTS =
      List.of("INSERT", "SELECT", "UPDATE", "DELETE", "CALL");
  private static final List<String> COMPARISONS = List.of("=", "<", ">", "<=", ">=", "<>", "!=");
  private static final List<String> SUBQUERIES = List.of("SELECT", "WITH", "VALUES", "TABLE");
  private static final List<String> CLAUSES =
      List.of(
          "SELECT",
          "ORDER",
          "GROUP",
          "HAVING",
          "WINDOW",
          "QUALIFY",
          "LIMIT",
          "OFFSET",
          "FETCH",
          "FOR",
          "UNION",
          "EXCEPT",
          "MINUS",
          "INTERSECT",
          "RETURNING",
          "ON");
  private static final List<String> AFTER_OPERAND = List.of(",", ")", ";", "AND", "OR", "WHERE");

  private static final List<String> BEFORE_SIGN =
      List.of("AND", "OR", "NOT", "BETWEEN", "LIKE", "FROM");

  /**
   * A longer VALUES list that keeps some values in its text will not be met again in that shape.
   */
  private static final int MOST_LITERALS_BESIDE_VALUES = 128;

  private static final List<String> VALUE_WORDS = List.of("NULL", "TRUE", "FALSE");

  private final String sql;
  private final SqlScanner token;
  private final StringBuilder shape = new StringBuilder();
  private final List<Literal> literals = new ArrayList<>();
  private int copied;
  private Zone zone = Zone.NONE;
  private Slot slot = Slot.NONE;
  private int depth;
  private int minusStart;
  private boolean inBetween;
  private boolean afterLiteral;
  private boolean afterName;

  private LiteralExtractor(String sql) {
    this.sql = sql;
    this.token = new SqlScanner(sql);
  }

  /**
   * The shape, or null for another kind of statement, one with parameters or nothing to replace, or
   * one whose shape is unlikely to recur.
   */
  public static @Nullable Shape extract(String sql) {
    return sql.length() > ParseLimits.STATEMENT_LENGTH ? null : new LiteralExtractor(sql).run();
  }

  private @Nullable Shape run() {
    if (!token.advance() || !token.isAny(STATEMENTS)) {
      return null;
    }
    boolean insert = token.is("INSERT");
    zone = token.is("CALL") ? Zone.VALUES : Zone.NONE;
    int subqueryDepth = -1;
    boolean keepsValues = false;
    token.advance();
    while (token.kind() != SqlScanner.Kind.END) {
      if (token.kind() == SqlScanner.Kind.PARAMETER || literals.size() == ParseLimits.PARAMETERS) {
        return null;
      } else if (subqueryDepth < 0 && isReplaceable()) {
        literal();
        continue;
      }
      depth += token.is("(") || token.is("[") ? 1 : token.is(")") || token.is("]") ? -1 : 0;
      if (depth < subqueryDepth) {
        subqueryDepth = -1;
      } else if (subqueryDepth < 0
          && depth > 0
          && token.kind() == SqlScanner.Kind.WORD
          && token.isAny(SUBQUERIES)) {
        subqueryDepth = depth;
      } else if (depth == 0 && token.kind() == SqlScanner.Kind.WORD) {
        insert &= !token.is("SELECT") && !token.is("WITH") && !token.is("ON");
        zone = nextZone(insert);
      }
      slot = subqueryDepth < 0 ? nextSlot() : Slot.NONE;
      afterLiteral =
          token.kind() == SqlScanner.Kind.NUMBER || token.kind() == SqlScanner.Kind.STRING;
      keepsValues |= zone == Zone.VALUES && (afterLiteral || token.isAny(VALUE_WORDS));
      if (keepsValues && literals.size() > MOST_LITERALS_BESIDE_VALUES) {
        return null;
      }
      afterName =
          token.kind() == SqlScanner.Kind.QUOTED_NAME
              || (token.kind() == SqlScanner.Kind.WORD && !token.isAny(BEFORE_SIGN));
      token.advance();
    }
    return literals.isEmpty()
        ? null
        : new Shape(
            shape.append(sql, copied, sql.length()).toString(),
            Collections.unmodifiableList(literals));
  }

  private Zone nextZone(boolean insert) {
    if (insert && token.is("VALUES")) {
      return Zone.VALUES;
    } else if (token.is("SET")) {
      return Zone.SET;
    } else if (token.is("WHERE")) {
      return Zone.WHERE;
    }
    return token.isAny(CLAUSES) ? Zone.NONE : zone;
  }

  private Slot nextSlot() {
    if ((slot == Slot.ANY || slot == Slot.NUMBER) && token.is("-")) {
      minusStart = token.start();
      return Slot.NEGATED;
    }
    return switch (zone) {
      case NONE -> Slot.NONE;
      case VALUES -> depth == 1 && (token.is(",") || token.is("(")) ? Slot.ANY : Slot.NONE;
      case SET ->
          depth > 0 ? Slot.NONE : token.is("=") ? Slot.ANY : isAddition() ? Slot.NUMBER : Slot.NONE;
      case WHERE -> isComparison() ? Slot.ANY : Slot.NONE;
    };
  }

  /** A plus or minus between a name and what follows, as in {@code SET n = n - 1}. */
  private boolean isAddition() {
    return afterName && (token.is("+") || token.is("-"));
  }

  /** A comparison of two literals, such as {@code 1 = 0}, is left for the planner to fold. */
  private boolean isComparison() {
    if (token.is("BETWEEN") || (inBetween && token.is("AND"))) {
      inBetween = token.is("BETWEEN");
      return true;
    }
    return !afterLiteral && token.isAny(COMPARISONS);
  }

  private boolean isReplaceable() {
    return switch (token.kind()) {
      case STRING -> slot == Slot.ANY && sql.charAt(token.start()) == '\'';
      case NUMBER -> slot != Slot.NONE && isPlainNumber();
      default -> false;
    };
  }

  private boolean isPlainNumber() {
    for (int i = token.start(); i < token.end(); i++) {
      if (!SqlScanner.isDigit(sql.charAt(i)) && sql.charAt(i) != '.') {
        return false;
      }
    }
    return true;
  }

  /** Moves past the literal, and replaces it unless an operator binds it to what follows. */
  private void literal() {
    boolean number = token.kind() == SqlScanner.Kind.NUMBER;
    int start = slot == Slot.NEGATED ? minusStart : token.start();
    int end = token.end();
    String text = number ? token.text() : SqlScanner.unquote(sql, start, end);
    if (!token.advance() || token.isAny(AFTER_OPERAND) || token.isAny(CLAUSES)) {
      literals.add(new Literal(number, slot == Slot.NEGATED ? "-".concat(text) : text));
      shape.append(sql, copied, start).append('?');
      copied = end;
    }
    slot = Slot.NONE;
    afterLiteral = true;
    afterName = false;
  }
}
