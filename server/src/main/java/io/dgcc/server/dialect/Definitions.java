package io.dgcc.server.dialect;

import com.google.common.collect.ImmutableSet;
import io.dgcc.planner.postgres.PgNames;
import io.dgcc.server.dialect.PgToken.Kind;
import io.dgcc.storage.error.SqlState;
import java.util.Set;

/** The rules for CREATE, ALTER and DROP. */
final class Definitions {
  private static final ImmutableSet<String> MODIFIERS =
      Keywords.of("OR REPLACE UNIQUE UNLOGGED GLOBAL LOCAL TEMP TEMPORARY");
  private static final ImmutableSet<String> CONSTRAINTS =
      Keywords.of("CONSTRAINT PRIMARY FOREIGN UNIQUE CHECK LIKE");

  private final Draft draft;

  Definitions(Draft draft) {
    this.draft = draft;
  }

  void rewrite() {
    int kind = draft.find(1, draft.size(), i -> !MODIFIERS.contains(draft.word(i)));
    boolean temporary = false;
    if (draft.is(kind - 1, "UNLOGGED")) {
      draft.drop(kind - 1, kind);
    } else if (draft.word(kind - 1).startsWith("TEMP") && draft.is(kind, "TABLE")) {
      draft.replace(1, kind, "LOCAL TEMPORARY");
      temporary = true;
    }
    switch (draft.word(kind)) {
      case "TABLE" -> table(skipCondition(kind + 1));
      case "VIEW" -> new Clauses(draft).statement(draft.find(kind, draft.size(), "AS"));
      case "INDEX" -> index(kind);
      case "DOMAIN" -> domain(draft.afterName(skipCondition(kind + 1)));
      case "PROCEDURE", "FUNCTION", "TRIGGER" -> routine(kind);
      case "EXTENSION", "DATABASE", "RULE", "POLICY", "TABLESPACE", "PUBLICATION", "COLLATION" ->
          throw draft.unsupported(kind, draft.word(0) + " " + draft.word(kind));
      default -> {}
    }
    if (temporary && draft.find(kind, draft.size(), "AS") == draft.size()) {
      draft.suffix(draft.size() - 1, " TRANSACTIONAL");
    }
  }

  /** A name has only one routine, so its parameters' types add nothing. */
  static void dropSignatures(Draft draft) {
    int routine =
        draft.find(0, draft.size(), i -> draft.is(i, "PROCEDURE") || draft.is(i, "FUNCTION"));
    for (int i = routine; i < draft.size(); i = draft.after(i)) {
      if (draft.is(i, "(")) {
        draft.drop(i, draft.after(i));
      }
    }
  }

  private int skipCondition(int at) {
    return draft.is(at, "IF", "NOT") ? at + 3 : draft.is(at, "IF", "EXISTS") ? at + 2 : at;
  }

  private void table(int start) {
    int name = draft.is(start, "ONLY") ? start + 1 : start;
    int body = draft.afterName(name);
    if (draft.is(0, "DROP") || body >= draft.size()) {
      return;
    }
    draft.drop(start, name);
    if (draft.is(0, "ALTER")) {
      for (int from = body; from < draft.size(); ) {
        int to = draft.find(from, draft.size(), ",");
        alteration(from, to);
        from = to + 1;
      }
    } else if (draft.is(body, "(")) {
      int close = draft.after(body) - 1;
      for (int from = body + 1; from < close; ) {
        int to = draft.find(from, close, ",");
        column(from, to);
        from = to + 1;
      }
    }
    new Clauses(draft).statement(body);
  }

  /** Asks for PostgreSQL's names for the constraints that a column or an element leaves unnamed. */
  private void nameConstraints(int from, int to) {
    boolean named = false;
    boolean foreign = draft.find(from, to, "FOREIGN") < to;
    for (int i = from; i < to; i = draft.after(i)) {
      if (draft.is(i, "PRIMARY", "KEY")
          || draft.is(i, "FOREIGN", "KEY")
          || draft.is(i, "CHECK", "(")
          || (draft.is(i, "UNIQUE") && !draft.is(i + 1, "KEY") && !draft.is(i + 1, "INDEX"))
          || (draft.is(i, "REFERENCES") && !foreign)) {
        if (!named) {
          draft.prefix(i, "CONSTRAINT " + PgNames.UNNAMED.toSql() + " ");
        }
        named = false;
      }
      named |= draft.is(i, "CONSTRAINT");
    }
  }

  private void column(int name, int to) {
    nameConstraints(name, to);
    if (!CONSTRAINTS.contains(draft.word(name)) && name + 1 < to) {
      TypeSpelling.declare(draft, name + 1);
      int stored = draft.find(name + 2, to, i -> draft.is(i, "STORED") && draft.is(i - 1, ")"));
      draft.drop(stored, Math.min(stored + 1, to));
      if (draft.isName(name)) {
        draft.seal(name, name + 1);
      }
    }
  }

  private void alteration(int from, int to) {
    int name = draft.is(from + 1, "COLUMN") ? from + 2 : from + 1;
    if (draft.is(from, "ADD") && !draft.is(name, "(")) {
      column(skipCondition(name), to);
    } else if (draft.is(from, "RENAME") && draft.is(from + 2, "TO")) {
      draft.suffix(from, " COLUMN");
    } else if (draft.is(from, "ALTER")) {
      int type = draft.is(name + 1, "SET", "DATA") ? name + 3 : name + 1;
      if (draft.is(type, "TYPE")) {
        draft.replace(name + 1, type + 1, "SET DATA TYPE");
        TypeSpelling declared = TypeSpelling.read(draft, type + 1);
        dropUsing(name, declared, TypeSpelling.declare(draft, type + 1), to);
      }
    }
  }

  /** {@code USING c::type}, with the column's new type, says only what the change does anyway. */
  private void dropUsing(int column, TypeSpelling declared, int using, int to) {
    int value = draft.is(using + 1, "(") ? using + 2 : using + 1;
    if (draft.is(using, "USING")
        && draft.names(value, draft.value(column))
        && draft.is(value + 1, "::")) {
      TypeSpelling cast = TypeSpelling.read(draft, value + 2);
      if (cast.end() + value - using - 1 == to && cast.sql().equalsIgnoreCase(declared.sql())) {
        draft.drop(using, to);
        draft.seal(using, to);
      }
    }
  }

  private void index(int kind) {
    if (draft.is(kind + 1, "CONCURRENTLY")) {
      draft.drop(kind + 1, kind + 2);
    }
    int using = draft.find(kind, draft.size(), "USING");
    if (using + 1 < draft.size()) {
      if (!draft.names(using + 1, "BTREE") && !draft.names(using + 1, "HASH")) {
        throw draft.unsupported(using + 1, "An index of the kind " + draft.value(using + 1));
      }
      draft.drop(using, using + 2);
    }
  }

  private void domain(int after) {
    if (draft.is(0, "CREATE")) {
      new Clauses(draft)
          .statement(TypeSpelling.declare(draft, draft.is(after, "AS") ? after + 1 : after));
    }
  }

  /**
   * A body is SQL/PSM and means what it does on any connection, so only its types are respelled.
   */
  private void routine(int kind) {
    if (draft.is(0, "DROP")) {
      dropSignatures(draft);
      return;
    }
    int body =
        draft.find(kind, draft.size(), i -> draft.is(i, "AS") && draft.is(i + 1, Kind.STRING));
    if (body < draft.size()) {
      throw draft.refusal(
          body + 1,
          SqlState.NOT_SUPPORTED.error(
              "A routine's body in a string, as of PL/pgSQL, is not supported;"
                  + " write it in SQL/PSM between BEGIN ATOMIC and END"));
    }
    int open = draft.afterName(skipCondition(kind + 1));
    if (draft.is(open, "(")) {
      int close = draft.after(open) - 1;
      for (int from = open + 1; from < close; from = draft.find(from, close, ",") + 1) {
        boolean mode = Set.of("IN", "OUT", "INOUT").contains(draft.word(from));
        TypeSpelling.declare(draft, from + (mode ? 2 : 1));
      }
    }
    for (int i = open; i < draft.size(); i++) {
      if (draft.is(i, "::") || (draft.is(i, "RETURNS") && !draft.is(i + 1, "NULL"))) {
        TypeSpelling.declare(draft, i + 1);
      } else if (draft.is(i, "CAST", "(")) {
        TypeSpelling.declare(draft, draft.find(i + 2, draft.after(i + 1), "AS") + 1);
      } else if (draft.is(i, "DECLARE")) {
        int name = i + 1;
        while (draft.is(name + 1, ",")) {
          name += 2;
        }
        TypeSpelling.declare(draft, name + 1);
      }
    }
  }
}
