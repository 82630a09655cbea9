package io.dgcc.parser;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.parser.ast.SequenceOptions;
import io.dgcc.parser.ast.TypeName;
import org.jspecify.annotations.Nullable;

/** Reads the options of a sequence or an identity column. */
final class SequenceOptionsReader extends DdlClauses {
  private @Nullable TypeName type;
  private @Nullable Long start;
  private @Nullable Long increment;
  private @Nullable Long min;
  private boolean noMin;
  private @Nullable Long max;
  private boolean noMax;
  private @Nullable Boolean cycle;
  private boolean restart;
  private boolean exhausted;
  private @Nullable Long restartWith;

  private @Nullable Long cache;

  SequenceOptionsReader(DdlClauses outer) {
    super(outer);
  }

  /** Reads as many options as there are, with or without commas between them. */
  @CanIgnoreReturnValue
  SequenceOptions all() {
    while (option()) {
      in.accept(",");
    }
    return options();
  }

  /** Reads the options of an identity, if they come next. */
  SequenceOptions inParentheses() {
    if (in.accept("(")) {
      all();
      in.expect(")");
    }
    return options();
  }

  /** Reads {@code (start [, increment])}, if it comes next. */
  SequenceOptions startAndIncrement() {
    if (in.accept("(")) {
      start = number();
      increment = in.accept(",") ? number() : null;
      in.expect(")");
    }
    return options();
  }

  SequenceOptions options() {
    return new SequenceOptions(
        type,
        start,
        increment,
        min,
        noMin,
        max,
        noMax,
        cycle,
        restart,
        restartWith,
        exhausted,
        cache);
  }

  /** Reads one option, and says whether there was one. */
  boolean option() {
    if (in.accept("AS")) {
      type = type();
    } else if (in.accept("START")) {
      in.accept("WITH");
      start = number();
    } else if (in.accept("INCREMENT")) {
      in.accept("BY");
      increment = number();
    } else if (in.accept("RESTART")) {
      boolean given = in.accept("WITH");
      restartWith = given ? number() : null;
      restart = !given || restartWith != null;
      exhausted = in.accept("EXHAUSTED");
    } else if (in.accept("EXHAUSTED")) {
      exhausted = true;
    } else if (in.accept("MINVALUE")) {
      min = number();
    } else if (in.accept("MAXVALUE")) {
      max = number();
    } else if (in.accept("CACHE")) {
      cache = number();
    } else if (no("CACHE")) {
      cache = 1L;
    } else if (in.accept("CYCLE")) {
      cycle = true;
    } else if (no("CYCLE")) {
      cycle = false;
    } else if (no("MINVALUE")) {
      noMin = true;
    } else if (no("MAXVALUE")) {
      noMax = true;
    } else {
      if (in.accept("OWNED", "BY", "NONE")) {
        return true;
      }
      in.refuse("OWNED BY a column", "OWNED");
      return no("ORDER") || in.accept("ORDER");
    }
    return true;
  }

  private boolean no(String word) {
    return in.accept("NO", word) || in.accept("NO".concat(word));
  }
}
