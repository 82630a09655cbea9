package io.dgcc.h2;

import io.dgcc.driver.error.Errors;
import io.dgcc.parser.ScriptSplitter;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Puts a routine together again after a tool has cut it at the semicolons of its body, as Flyway,
 * Liquibase and Spring do with a script for H2. The pieces are held until the body ends. Any other
 * work of the connection in between fails, so a missing {@code END} cannot go unnoticed.
 */
final class SplitRoutine {
  /** How a routine may start, which spares other statements a second reading. */
  private static final Pattern START = Pattern.compile("(?i)\\s*(CREATE|ALTER|BEGIN|--|/)");

  /** No body holds these. */
  private static final Pattern OUTSIDE =
      Pattern.compile(
          "(?i)(CREATE|ALTER|DROP|GRANT|REVOKE|COMMIT|ROLLBACK|SHUTDOWN|SCRIPT|RUNSCRIPT|BACKUP|CHECKPOINT)\\b(?!\\s*:)");

  /** The pieces so far, each with its semicolon. */
  private volatile @Nullable String held;

  /** Whose pieces they are. A pool's next borrower is not going on with them. */
  private volatile @Nullable Thread writer;

  /** The text to run for this piece, which is empty while the body goes on. */
  String join(String piece) throws SQLException {
    if (held != null && (!Thread.currentThread().equals(writer) || isOutside(piece))) {
      checkNone();
    }
    String before = held;
    if (before == null && !START.matcher(piece).lookingAt()) {
      return piece;
    }
    String text = before == null ? piece : before + piece;
    // The piece may end in a comment.
    String longer = text + "\n;";
    boolean goesOn = ScriptSplitter.split(longer).unfinished() && isCut(piece);
    writer = goesOn ? Thread.currentThread() : null;
    held = goesOn ? longer : null;
    return goesOn ? "" : text;
  }

  private static boolean isOutside(String piece) {
    return ScriptSplitter.split(piece).statements().stream()
        .anyMatch(part -> OUTSIDE.matcher(part.text()).lookingAt());
  }

  /**
   * Whether a text stops where a tool would cut it: before a semicolon, and in no quote or comment.
   */
  private static boolean isCut(String piece) {
    String plain = "SELECT " + piece;
    return ScriptSplitter.split(plain).unfinished()
        && !ScriptSplitter.split(plain + "\n;").unfinished();
  }

  void checkNone() throws SQLException {
    String text = held;
    if (text != null) {
      held = null;
      writer = null;
      throw Errors.of(
          SqlState.SYNTAX_ERROR,
          "Nothing was run from " + Literals.excerpt(text) + " on, since its body has no END");
    }
  }
}
