package io.dgcc.server.dialect;

import com.google.common.collect.ImmutableSet;
import io.dgcc.parser.ParseLimits;
import org.jspecify.annotations.Nullable;

/**
 * Walks a range as a run of key words and operands. It needs no grammar of whole statements: what
 * no rule knows is passed on as it is, for dgcc's parser to judge.
 */
final class Clauses {
  private static final ImmutableSet<String> AFTER_ORDER =
      Keywords.of(
          ", ; LIMIT OFFSET FETCH FOR UNION INTERSECT EXCEPT RETURNING ON ROWS RANGE GROUPS SEPARATOR");
  private static final ImmutableSet<String> BEFORE_TABLE = Keywords.of(", JOIN LATERAL");

  /**
   * What a range turned out to be.
   *
   * @param first its first operand, if it starts with one
   * @param whole whether that is all of it
   * @param alias the index at which a label at its end starts, with any AS; else its end
   */
  record Run(@Nullable Operand first, boolean whole, int alias) {}

  final Draft draft;
  final Operators operators;

  /** The query whose clauses are being walked, if any. */
  @Nullable SelectBlock block;

  private int depth;

  Clauses(Draft draft) {
    this.draft = draft;
    this.operators = new Operators(this);
  }

  void statement(int from) {
    walk(from, draft.size(), false);
  }

  /** Whether the walk is outside all brackets of a statement. */
  boolean atTop() {
    return depth == 1;
  }

  void enter(int at) {
    if (++depth > 2 * ParseLimits.NESTING) {
      throw draft.tooComplex(at);
    }
  }

  void leave() {
    depth--;
  }

  /** Rewrites what lies between a bracket, or a CASE, and its other end. */
  Run inside(int open) {
    return walk(open + 1, draft.after(open) - 1, false);
  }

  Run expression(int from, int to) {
    return walk(from, to, false);
  }

  void tables(int from, int to) {
    walk(from, to, true);
  }

  private Run walk(int from, int to, boolean ofTables) {
    enter(from);
    Operand first = null;
    int operandEnd = -1;
    int alias = to;
    for (int i = from; i < to; ) {
      boolean atTable = ofTables && (i == from || BEFORE_TABLE.contains(draft.word(i - 1)));
      if (i + 1 == to && draft.isName(i) && (operandEnd == i || draft.is(i - 1, "AS"))) {
        alias = operandEnd == i ? i : i - 1;
        break;
      } else if (atTable && (draft.isName(i) || draft.is(i, "("))) {
        i = new TableItems(this).rewrite(i, i == from);
        continue;
      }
      Operand operand =
          draft.is(i, "SELECT")
              ? new SelectBlock(this, i, to).rewrite()
              : operators.operand(i, to, operandEnd == i);
      first = i == from ? operand : first;
      i = operand == null ? keyword(i, to) : operand.to();
      operandEnd = operand == null ? -1 : i;
    }
    leave();
    return new Run(first, first != null && first.to() == alias, alias);
  }

  private int keyword(int i, int to) {
    switch (draft.word(i)) {
      case "ORDER" -> {
        return draft.is(i + 1, "BY") && !draft.is(i - 2, "GROUP", "(") ? order(i + 2, to) : i + 1;
      }
      case "RETURNING" -> {
        new SelectBlock(this, i, to).returning();
        return to;
      }
      case "FOR" -> {
        int end = draft.is(i + 1, "NO") ? i + 4 : draft.is(i + 1, "KEY") ? i + 3 : i + 2;
        if (draft.is(end - 1, "SHARE") || (end > i + 2 && draft.is(end - 1, "UPDATE"))) {
          draft.replace(i + 1, end, "UPDATE");
          return end;
        }
      }
      case "LIMIT", "OFFSET" -> {
        if (draft.is(i + 1, "NULL")) {
          draft.set(i + 1, draft.is(i, "LIMIT") ? "ALL" : "0");
        }
      }
      case "ONLY" -> {
        if (!draft.is(i - 1, "ROW") && !draft.is(i - 1, "ROWS") && !draft.is(i - 1, "READ")) {
          draft.drop(i, i + 1);
        }
      }
      case "AS" -> {
        int hint = draft.is(i + 1, "NOT") ? i + 2 : i + 1;
        if (draft.is(hint, "MATERIALIZED", "(")) {
          draft.drop(i + 1, hint + 1);
          return hint + 1;
        }
      }
      case "COLLATE" -> {
        return operators.collation(i);
      }
      case "SIMILAR" -> throw draft.unsupported(i, "SIMILAR TO");
      default -> {}
    }
    return draft.after(i);
  }

  /** PostgreSQL sorts nulls after all values. */
  private int order(int start, int to) {
    for (int from = start; ; ) {
      int end =
          draft.find(
              from + (draft.isName(from) ? 1 : 0),
              to,
              i ->
                  (AFTER_ORDER.contains(draft.word(i)) && !draft.is(i - 1, "."))
                      || SelectBlock.endsDefinition(draft, i));
      if (end <= from) {
        return from;
      }
      expression(from, end);
      if (!draft.is(end - 2, "NULLS")) {
        draft.suffix(end - 1, draft.is(end - 1, "DESC") ? " NULLS FIRST" : " NULLS LAST");
      }
      if (end == to || !draft.is(end, ",")) {
        return end;
      }
      from = end + 1;
    }
  }
}
