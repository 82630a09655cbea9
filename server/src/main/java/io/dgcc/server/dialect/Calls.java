package io.dgcc.server.dialect;

import com.google.common.collect.Lists;
import io.dgcc.planner.postgres.PgFunctions;
import io.dgcc.planner.postgres.PgNames;
import io.dgcc.server.dialect.PgToken.Kind;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.Literals;
import java.util.List;

/** Calls of functions. As in PostgreSQL, those of {@code pg_catalog} hide any others. */
final class Calls {
  private final Clauses clauses;
  private final Draft draft;

  Calls(Clauses clauses) {
    this.clauses = clauses;
    this.draft = clauses.draft;
  }

  /** A function's name if it may be one of PostgreSQL's own, or else the empty string. */
  static String builtInName(Draft draft, int from, int open) {
    boolean system = draft.names(from, "PG_CATALOG") || draft.names(from, "INFORMATION_SCHEMA");
    return open == from + 1 || (open == from + 3 && system) ? draft.value(open - 1) : "";
  }

  /** Names the function of {@code PG_CATALOG} if there is one, and else dgcc's own. */
  static void qualify(Draft draft, int from, int open, String function) {
    if (open > from + 1 ? PgFunctions.exists(function) : PgFunctions.isNamedByClients(function)) {
      String name = Keywords.isStructural(function) ? QualifiedName.quote(function) : function;
      draft.replace(from, open, "PG_CATALOG." + name);
    } else if (!function.isEmpty()) {
      draft.drop(from, open - 1);
    }
  }

  Operand rewrite(int from, int open) {
    int end = draft.after(open);
    // What CALL names is a procedure, whatever functions there are.
    String function = draft.is(from - 1, "CALL") ? "" : builtInName(draft, from, open);
    String label = draft.value(open - 1);
    switch (function) {
      case "NEXTVAL", "CURRVAL" -> sequence(open, end - 1);
      case "EXTRACT" -> extract(open, end - 1);
      case "SUBSTRING" -> substring(open, end - 1);
      default -> clauses.inside(open);
    }
    if (TableItems.returnsSet(function)) {
      SelectBlock block = clauses.block;
      String column =
          block == null ? null : block.columnOf(TableItems.Elements.of(draft, function, open));
      if (column == null) {
        throw draft.unsupported(from, "A set anywhere but in a select list or in FROM");
      }
      draft.replace(from, end, column);
      return Operand.named(from, end, label);
    }
    qualify(draft, from, open, function);
    switch (function) {
      case "AVG" -> {
        int value =
            draft.is(open + 1, "DISTINCT") || draft.is(open + 1, "ALL") ? open + 2 : open + 1;
        if (value < end - 1) {
          draft.wrap(value, end - 1, "AVERAGED");
        }
      }
      case "CURRENT_SCHEMA", "CURRENT_DATABASE" -> draft.wrap(from, end, "NAME_OF");
      case "TRIM" ->
          label =
              draft.is(open + 1, "LEADING")
                  ? "LTRIM"
                  : draft.is(open + 1, "TRAILING") ? "RTRIM" : "BTRIM";
      case "JSON_AGG", "JSONB_AGG" -> {
        draft.replace(from, open, "JSON_ARRAYAGG");
        draft.prefix(end - 1, " NULL ON NULL");
      }
      case "SETVAL" ->
          throw draft.unsupported(from, "setval (use ALTER SEQUENCE with RESTART WITH)");
      default -> {}
    }
    end = modifiers(end);
    if (function.equals("SUM") || function.equals("AVG")) {
      draft.wrap(from, end, "SUMMED");
    }
    return Operand.named(from, end, label);
  }

  /** Rewrites the WITHIN GROUP, FILTER and OVER after a call, and gives the index after them. */
  private int modifiers(int start) {
    int end = start;
    while (true) {
      int open = draft.is(end, "WITHIN", "GROUP") ? end + 2 : end + 1;
      boolean modifier = open == end + 2 || draft.is(end, "FILTER") || draft.is(end, "OVER");
      if (!modifier || !draft.is(open, "(")) {
        return draft.is(end, "OVER") && draft.isName(open) ? open + 1 : end;
      }
      clauses.inside(open);
      end = draft.after(open);
    }
  }

  /** dgcc takes a sequence's name as its exact parts. */
  private void sequence(int open, int close) {
    boolean cast = draft.is(open + 2, "::") && TypeSpelling.read(draft, open + 3).end() == close;
    if (!draft.is(open + 1, Kind.STRING) || (close != open + 2 && !cast)) {
      clauses.inside(open);
      return;
    }
    List<String> parts = PgNames.parts(draft.value(open + 1));
    draft.replace(open + 1, close, String.join(", ", Lists.transform(parts, Literals::quote)));
  }

  private void extract(int open, int close) {
    if (!draft.is(open + 2, "FROM")) {
      throw draft.syntaxError(open, "EXTRACT takes a field, FROM and a value");
    }
    draft.replace(open + 1, open + 3, Literals.quote(draft.value(open + 1)) + ",");
    clauses.expression(open + 3, close);
  }

  private void substring(int open, int close) {
    clauses.inside(open);
    int from = draft.find(open + 1, close, "FROM");
    int length = draft.find(open + 1, close, "FOR");
    if (from < close) {
      if (length < from) {
        throw draft.unsupported(length, "SUBSTRING with FOR before FROM");
      }
      draft.set(from, ",");
    }
    if (length < close) {
      draft.set(length, from < close ? "," : ", 1,");
    }
  }
}
