package io.dgcc.parser;

import java.util.List;

/**
 * Follows one statement's tokens to tell whether a semicolon lies inside a routine's body.
 *
 * <p>BEGIN and CASE are counted everywhere. IF and the loops are counted only outside those two,
 * where a routine's whole body is such a statement.
 */
final class BodyTracker {
  private static final List<String> PREFIXES = List.of("CREATE", "ALTER", "OR", "REPLACE", "FORCE");
  private static final List<String> ROUTINES = List.of("PROCEDURE", "FUNCTION", "TRIGGER");
  private static final List<String> BEFORE_STATEMENT =
      List.of(";", ":", "ATOMIC", "THEN", "ELSE", "DO", "LOOP", "REPEAT");
  private static final List<String> BARE_OPENERS = List.of("IF", "DO", "LOOP", "REPEAT");
  private static final List<String> BARE_CLOSERS = List.of("IF", "WHILE", "FOR", "LOOP", "REPEAT");

  private enum Phase {
    FIRST,
    PREFIX,
    AFTER_BEGIN,
    NAME,
    BODY,
    PLAIN
  }

  private Phase phase = Phase.FIRST;
  private int blocks;
  private int bareBlocks;
  private int caseExpressions;
  private int parentheses;
  private boolean statementMayStart;
  private boolean inHandlerHead;
  private boolean afterEnd;
  private boolean afterRepeat;

  /** Whether a semicolon that came next would be inside a body. */
  boolean isOpen() {
    return (afterEnd ? blocks - 1 : blocks) > 0 || bareBlocks > 0;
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
          inBody(token);
        }
      }
      case BODY -> inBody(token);
      case PLAIN -> {}
    }
  }

  private void inBody(SqlScanner token) {
    boolean mayStart = statementMayStart || inHandlerHead || (blocks == 0 && bareBlocks == 0);
    statementMayStart = caseExpressions == 0 && token.isAny(BEFORE_STATEMENT);
    if (afterRepeat && token.is("(")) {
      bareBlocks--;
    }
    afterRepeat = false;
    if (afterEnd && closes(token)) {
      return;
    }
    if (token.is(";")) {
      parentheses = 0;
      caseExpressions = 0;
      inHandlerHead = false;
    } else if (token.is("(") || token.is(")")) {
      parentheses += token.is("(") ? 1 : -1;
    } else if (parentheses == 0 && token.kind() == SqlScanner.Kind.WORD) {
      word(token, mayStart);
    }
  }

  /** Closes what the END before this token ends, and says whether the token belongs to that END. */
  private boolean closes(SqlScanner token) {
    afterEnd = false;
    if (token.isAny(BARE_CLOSERS)) {
      bareBlocks -= blocks == 0 ? 1 : 0;
      return true;
    }
    blocks = Math.max(0, blocks - 1);
    return token.is("CASE");
  }

  private void word(SqlScanner token, boolean mayStart) {
    if (token.is("END")) {
      afterEnd = caseExpressions == 0;
      caseExpressions = Math.max(0, caseExpressions - 1);
    } else if (token.is("CASE") && (!mayStart || caseExpressions > 0)) {
      caseExpressions++;
    } else if (mayStart && (token.is("BEGIN") || token.is("CASE"))) {
      blocks++;
      statementMayStart = token.is("BEGIN");
      inHandlerHead = false;
    } else if (token.is("HANDLER")) {
      inHandlerHead = true;
    } else if (blocks == 0 && token.isAny(BARE_OPENERS)) {
      bareBlocks++;
      afterRepeat = token.is("REPEAT");
    }
  }
}
