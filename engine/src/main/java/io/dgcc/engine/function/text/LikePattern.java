package io.dgcc.engine.function.text;

import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.CaseFolding;
import io.dgcc.storage.type.Literals;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A LIKE pattern. Matching backs up only to the last {@code %}, so it takes at most the product of
 * the two lengths.
 */
final class LikePattern {
  static final int ANY_ONE = -1;
  static final int ANY_RUN = -2;

  private final String text;
  private final String escape;
  private final boolean ignoresCase;

  /** Characters and wildcards; null if the pattern ends with its escape character. */
  private final int @Nullable [] steps;

  LikePattern(String text, String escape, boolean ignoresCase) {
    if (escape.length() > 1) {
      throw SqlState.INVALID_ESCAPE.error(
          "The escape of LIKE must be one character, not " + Literals.excerpt(escape));
    }
    this.text = text;
    this.escape = escape;
    this.ignoresCase = ignoresCase;
    steps = parse(text, escape);
  }

  private static int @Nullable [] parse(String text, String escape) {
    int[] steps = new int[text.length()];
    int count = 0;
    boolean escaped = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (escaped) {
        steps[count++] = c;
        escaped = false;
      } else if (escape.indexOf(c) == 0) {
        escaped = true;
      } else {
        steps[count++] = c == '%' ? ANY_RUN : c == '_' ? ANY_ONE : c;
      }
    }
    return escaped ? null : Arrays.copyOf(steps, count);
  }

  boolean isFor(String otherText, String otherEscape) {
    return text.equals(otherText) && escape.equals(otherEscape);
  }

  /** The same pattern for Latin-1 bytes, unless it is broken. */
  @Nullable BytePattern forBytes() {
    return steps == null ? null : new BytePattern(steps, ignoresCase);
  }

  String prefix() {
    StringBuilder prefix = new StringBuilder();
    for (int i = 0; steps != null && i < steps.length && steps[i] >= 0; i++) {
      prefix.append((char) steps[i]);
    }
    return prefix.toString();
  }

  /** Whether the subject matches; unknown if the pattern is broken. */
  @Nullable Boolean matches(String subject, Frame frame) {
    if (steps == null) {
      return null;
    }
    int step = 0;
    int at = 0;
    int stepAfterRun = -1;
    int endOfRun = 0;
    while (at < subject.length()) {
      if (step < steps.length && steps[step] == ANY_RUN) {
        if (++step == steps.length) {
          return true;
        }
        stepAfterRun = step;
        endOfRun = at;
      } else if (step < steps.length && accepts(steps[step], subject.charAt(at))) {
        step++;
        at++;
      } else if (stepAfterRun < 0) {
        return false;
      } else {
        if (step > stepAfterRun) {
          frame.checkAlive();
        }
        step = stepAfterRun;
        endOfRun = nextStart(subject, steps[step], endOfRun + 1);
        at = endOfRun;
      }
    }
    while (step < steps.length && steps[step] == ANY_RUN) {
      step++;
    }
    return step == steps.length;
  }

  /** Skips the places where the first step after a run cannot match. */
  private int nextStart(String subject, int step, int from) {
    if (step < 0 || ignoresCase) {
      return from;
    }
    int found = subject.indexOf(step, from);
    return found < 0 ? subject.length() : found;
  }

  private boolean accepts(int step, char c) {
    return step == c || step == ANY_ONE || (ignoresCase && fold((char) step) == fold(c));
  }

  static char fold(char c) {
    return (char) CaseFolding.fold(c);
  }
}
