package io.dgcc.parser;

import java.util.List;

/**
 * Follows one statement's tokens to tell whether a semicolon lies inside a routine's body.
 *
 * <p>A word such as BEGIN or IF opens a block only where a statement may start, since it may also
 * be a name or a function. A "head" is a stretch after which a statement starts without any mark: a
 * routine's signature, or a handler's conditions.
 */
final class BodyTracker {
  private static final List<String> PREFIXES = List.of("CREATE", "ALTER", "OR", "REPLACE", "FORCE");
  private static final List<String> ROUTINES = List.of("PROCEDURE", "FUNCTION", "TRIGGER");
  private static final List<String> BEFORE_STATEMENT =
      List.of(";", ":", "ATOMIC", "THEN", "ELSE", "DO");
  private static final List<String> BEFORE_CONDITION = List.of("IF", "CASE", "WHILE", "FOR");
  private static final List<String> BEFORE_BODY = List.of("BEGIN", "LOOP", "REPEAT");
  private static final List<String> SIMPLE_STATEMENTS =
      List.of(
          "SELECT", "INSERT", "UPDATE", "DELETE", "MERGE", "SET", "RETURN", "CALL", "VALUES",
          "SIGNAL");

  private enum Phase {
    FIRST,
    PREFIX,
    AFTER_BEGIN,
    NAME,
    BODY,
    PLAIN
  }

  /** The word before the current token, where that matters. */
  private enum Previous {
    OTHER,
    END,
    FOR,
    HANDLER
  }

  private Phase phase = Phase.FIRST;
  private Previous previous = Previous.OTHER;
  private int blocks;
  private int caseExpressions;
  private int parentheses;
  private boolean statementMayStart;
  private boolean inHead;

  /** Whether a semicolon that came next would be inside a body. */
  boolean isOpen() {
    return blocks > 0;
  }

  void see(SqlScanner token) {
    switch (phase) {
      case FIRST ->
          phase =
              token.is("BEGIN")
                  ? Phase.AFTER_BEGIN
                  : token.isAny(PREFIXES) ? Phase.PREFIX : Phase.PLAIN;
      case PREFIX ->
          phase =
              token.isAny(ROUTINES)
                  ? Phase.NAME
                  : token.isAny(PREFIXES) ? Phase.PREFIX : Phase.PLAIN;
      case AFTER_BEGIN -> {
        phase = token.is("ATOMIC") ? Phase.BODY : Phase.PLAIN;
        blocks = token.is("ATOMIC") ? 1 : 0;
        statementMayStart = true;
      }
      case NAME -> {
        if (token.is("(") || token.is("ON")) {
          phase = Phase.BODY;
          inHead = true;
          inBody(token);
        }
      }
      case BODY -> inBody(token);
      case PLAIN -> {}
    }
  }

  private void inBody(SqlScanner token) {
    Previous before = previous;
    boolean mayStart = statementMayStart || inHead;
    previous = Previous.OTHER;
    statementMayStart = caseExpressions == 0 && token.isAny(BEFORE_STATEMENT);
    if (token.is(";")) {
      parentheses = 0;
      caseExpressions = 0;
      inHead = false;
    } else if (token.is("(") || token.is(")")) {
      parentheses += token.is("(") ? 1 : -1;
    } else if (before == Previous.HANDLER && token.is("FOR")) {
      inHead = true;
    } else if (before == Previous.FOR && token.is("EACH")) {
      // A trigger's FOR EACH ROW was no loop.
      blocks--;
      inHead = true;
    } else if (parentheses == 0 && !(before == Previous.END && token.is("CASE"))) {
      word(token, mayStart);
    }
  }

  private void word(SqlScanner token, boolean mayStart) {
    if (token.is("END")) {
      previous = Previous.END;
      if (caseExpressions > 0) {
        caseExpressions--;
      } else {
        blocks--;
      }
    } else if (mayStart && (token.isAny(BEFORE_CONDITION) || token.isAny(BEFORE_BODY))) {
      blocks++;
      inHead = false;
      statementMayStart = token.isAny(BEFORE_BODY);
      previous = token.is("FOR") ? Previous.FOR : Previous.OTHER;
    } else if (token.is("CASE")) {
      caseExpressions++;
    } else if (token.is("HANDLER")) {
      previous = Previous.HANDLER;
    } else if (token.isAny(SIMPLE_STATEMENTS)) {
      inHead = false;
    }
  }
}
