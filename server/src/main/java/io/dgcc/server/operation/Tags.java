package io.dgcc.server.operation;

import io.dgcc.parser.ast.Dml;
import io.dgcc.parser.ast.Statement;
import io.dgcc.server.dialect.PgStatement;
import java.util.Set;

/** The words with which PostgreSQL says that a statement has ended. */
final class Tags {
  private static final Set<String> OBJECTS =
      Set.of(
          "TABLE",
          "INDEX",
          "VIEW",
          "SEQUENCE",
          "SCHEMA",
          "PROCEDURE",
          "FUNCTION",
          "TRIGGER",
          "DOMAIN",
          "TYPE",
          "SYNONYM",
          "USER",
          "ROLE");

  private Tags() {}

  /** What comes before the count of a query or a write. */
  static String counted(Statement statement) {
    Dml bare = statement instanceof Dml dml ? dml.bare() : null;
    if (bare instanceof Dml.Insert) {
      return "INSERT 0";
    } else if (bare instanceof Dml.Update) {
      return "UPDATE";
    } else if (bare instanceof Dml.Delete) {
      return "DELETE";
    }
    return bare instanceof Dml.Merge || bare instanceof Dml.MergeKey ? "MERGE" : "SELECT";
  }

  static String of(PgStatement text) {
    String verb = text.word(0);
    return switch (verb) {
      case "CREATE", "ALTER", "DROP" -> verb + object(text);
      case "TRUNCATE" -> "TRUNCATE TABLE";
      case "START" -> "START TRANSACTION";
      case "ANALYSE" -> "ANALYZE";
      case "GRANT", "REVOKE" ->
          text.tokens().stream().anyMatch(token -> token.is("ON")) ? verb : verb + " ROLE";
      default -> verb;
    };
  }

  private static String object(PgStatement text) {
    for (int i = 1; !text.word(i).isEmpty(); i++) {
      if (OBJECTS.contains(text.word(i))) {
        return text.word(i).equals("USER") ? " ROLE" : " " + text.word(i);
      }
    }
    return "";
  }
}
