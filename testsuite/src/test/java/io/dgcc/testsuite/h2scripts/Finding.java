package io.dgcc.testsuite.h2scripts;

import io.dgcc.testsuite.oracle.Outcome;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What one statement gave on both databases.
 *
 * @param cause the earlier statement in whose wake it differs
 */
record Finding(
    String file, Step step, Outcome h2, Outcome dgcc, Verdict verdict, @Nullable Finding cause) {
  private static final Pattern UNWANTED_FILE = Pattern.compile("geometry|envelope|createAlias");
  private static final Pattern UNWANTED =
      Verdict.words(
          "GEOMETRY|ENVELOPE|SPATIAL|(CREATE( FORCE)?|DROP) (ALIAS|AGGREGATE)|TRIGGER[^;]* (CALL|AS)");

  /** Whether it is about geometry or Java code, or differs in the wake of a statement that is. */
  boolean unwanted() {
    return UNWANTED_FILE.matcher(file).find()
        || step.has(UNWANTED)
        || (cause != null && cause.unwanted());
  }

  String place() {
    return file + ":" + step.line();
  }

  /** The message of dgcc's refusal, without what differs from one statement to the next. */
  String reason() {
    return dgcc.toString()
        .replaceAll("[ ,(]*(at )?line \\d+, column \\d+\\)?.*", "")
        .replaceAll("\\d+(?![\\dA-Z])(?<!^error \\w{5})", "N");
  }
}
