package io.dgcc.server.dialect;

import com.google.common.collect.ImmutableSet;
import java.util.Set;

/** Chooses the rules for a statement by its first words, and has those for maintenance. */
final class Statements {
  private static final ImmutableSet<String> EXPLAINED =
      Keywords.of("( SELECT WITH VALUES TABLE INSERT UPDATE DELETE MERGE CALL");

  private Statements() {}

  static void rewrite(Draft draft) {
    draft.scan();
    switch (draft.word(0)) {
      case "(",
          "SELECT",
          "WITH",
          "VALUES",
          "TABLE",
          "INSERT",
          "UPDATE",
          "DELETE",
          "MERGE",
          "CALL" ->
          new Clauses(draft).statement(0);
      case "EXPLAIN" -> explain(draft);
      case "CREATE", "ALTER", "DROP" -> new Definitions(draft).rewrite();
      case "GRANT", "REVOKE" -> Definitions.dropSignatures(draft);
      case "COMMENT" -> {
        if (draft.is(2, "PROCEDURE") || draft.is(2, "FUNCTION")) {
          Definitions.dropSignatures(draft);
        }
      }
      case "END", "ABORT", "COMMIT", "ROLLBACK" -> end(draft);
      case "BEGIN", "START", "SET" -> dropDeferrable(draft);
      case "VACUUM", "ANALYZE", "ANALYSE" -> analyze(draft);
      case "DO", "LISTEN", "UNLISTEN", "NOTIFY", "CLUSTER", "REINDEX", "LOAD", "REASSIGN" ->
          throw draft.unsupported(0, draft.word(0));
      default -> {}
    }
  }

  private static void explain(Draft draft) {
    if (draft.is(1, "(") && !EXPLAINED.contains(draft.word(2))) {
      int end = draft.after(1);
      int format = draft.find(2, end, "FORMAT");
      if (format < end && !draft.is(format + 1, "TEXT")) {
        throw draft.unsupported(format, "EXPLAIN in another format than TEXT");
      }
      int analyze = draft.find(2, end, "ANALYZE");
      boolean off =
          analyze + 1 < end && Set.of("FALSE", "OFF", "0").contains(draft.value(analyze + 1));
      draft.replace(1, end, analyze < end && !off ? "ANALYZE" : "");
      new Clauses(draft).statement(end);
      return;
    }
    int start = draft.find(1, draft.size(), i -> EXPLAINED.contains(draft.word(i)));
    if (draft.is(start - 1, "VERBOSE")) {
      draft.drop(start - 1, start);
    }
    new Clauses(draft).statement(start);
  }

  private static void end(Draft draft) {
    if (draft.is(0, "END") || draft.is(0, "ABORT")) {
      draft.set(0, draft.is(0, "END") ? "COMMIT" : "ROLLBACK");
    }
    if (draft.is(1, "TRANSACTION") && !draft.isName(2)) {
      draft.drop(1, 2);
    }
    int and = draft.find(1, draft.size(), "AND");
    if (draft.is(and + 1, "CHAIN") || draft.is(1, "PREPARED")) {
      throw draft.unsupported(1, draft.is(1, "PREPARED") ? "Two-phase commit" : "AND CHAIN");
    } else if (draft.is(and + 1, "NO", "CHAIN")) {
      draft.drop(and, and + 3);
    }
  }

  /** A transaction that only reads never fails to serialize, so there is nothing to defer. */
  private static void dropDeferrable(Draft draft) {
    int at = draft.find(1, draft.size(), "DEFERRABLE");
    if (at < draft.size()) {
      int from = draft.is(at - 1, "NOT") ? at - 1 : at;
      draft.drop(draft.is(from - 1, ",") ? from - 1 : from, at + 1);
    }
  }

  /** Space is freed as commits go by, so all that is left of VACUUM is its ANALYZE. */
  private static void analyze(Draft draft) {
    int name = draft.is(1, "(") ? draft.after(1) : 1;
    while (Set.of("FULL", "FREEZE", "VERBOSE", "ANALYZE", "ANALYSE", "TABLE")
        .contains(draft.word(name))) {
      name++;
    }
    if (name < draft.size() && !draft.isName(name)) {
      throw draft.syntaxError(name, "expected a table");
    }
    boolean one = name < draft.size() && draft.find(name, draft.size(), ",") == draft.size();
    draft.replace(0, name, one ? "ANALYZE TABLE" : "ANALYZE");
    draft.drop(one ? draft.afterName(name) : name, draft.size());
  }
}
