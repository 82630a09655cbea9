package io.dgcc.engine.function.text;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Runs the regular expression of one node, so that a timeout or a cancel can end the match. */
final class Regex {
  private record Compiled(Pattern pattern, int flags) {}

  private final int baseFlags;
  private final boolean takesGlobal;

  /** The pattern last used. Threads may race on it, since it is immutable and only saves work. */
  private @Nullable Compiled recent;

  Regex(int baseFlags, boolean takesGlobal) {
    this.takesGlobal = takesGlobal;
    this.baseFlags = baseFlags;
  }

  /** Acts on a matcher of the second argument in the first. */
  @Nullable Object run(Operands a, int flagsIndex, Function<Matcher, @Nullable Object> action) {
    Matcher matcher =
        compile(a.text(1), flags(a, flagsIndex)).matcher(new Watched(a.text(0), a.frame()));
    try {
      return action.apply(matcher);
    } catch (StackOverflowError e) {
      // Java's matcher recurses for each round of a repeated group, and has no limit to set.
      throw SqlState.STATEMENT_TOO_COMPLEX.error(
          "Regular expression "
              + Literals.excerpt(a.text(1))
              + " repeats a group too many times; use a character class or a possessive quantifier");
    }
  }

  private int flags(Operands a, int index) {
    String given = a.has(index) ? a.text(index) : "";
    String letters = takesGlobal ? given.replace("g", "") : given;
    int flags = baseFlags;
    for (int i = 0; i < letters.length(); i++) {
      flags =
          switch (letters.charAt(i)) {
            case 'i' -> flags | Pattern.CASE_INSENSITIVE;
            case 'c' -> flags & ~Pattern.CASE_INSENSITIVE;
            case 'n' -> flags | Pattern.DOTALL;
            case 'm' -> flags | Pattern.MULTILINE;
            default -> throw a.invalid(index, "made of the flags i, c, n and m");
          };
    }
    return flags;
  }

  private Pattern compile(String text, int flags) {
    Compiled compiled = recent;
    if (compiled == null
        || compiled.flags() != flags
        || !compiled.pattern().pattern().equals(text)) {
      if (text.length() > Limits.PATTERN_LENGTH) {
        throw SqlState.LIMIT_EXCEEDED.error(
            "A regular expression is longer than " + Limits.PATTERN_LENGTH + " characters");
      }
      try {
        compiled = new Compiled(Pattern.compile(text, flags), flags);
      } catch (PatternSyntaxException e) {
        throw SqlState.INVALID_ESCAPE.error(
            Literals.excerpt(text) + " is not a regular expression: " + e.getDescription(), e);
      }
      recent = compiled;
    }
    return compiled.pattern();
  }

  private record Watched(String text, Frame frame) implements CharSequence {
    @Override
    public char charAt(int index) {
      frame.checkAlive();
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
