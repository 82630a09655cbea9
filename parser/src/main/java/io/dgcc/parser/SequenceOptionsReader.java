package io.dgcc.parser;

import io.dgcc.parser.ast.SequenceOptions;
import io.dgcc.parser.ast.TypeName;
import org.jspecify.annotations.Nullable;

/** Reads the options of a sequence or an identity column. */
final class SequenceOptionsReader extends Clauses {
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

  SequenceOptionsReader(Grammar in) {
    super(in);
  }

  /** Reads as many options as there are, with or without commas between them. */
  SequenceOptions all() {
    while (option()) {
      in.accept(",");
    }
    return options();
  }

  /** Reads {@code (start [, increment])}, if it comes next. */
  SequenceOptions startAndIncrement() {
    if (in.accept("(")) {
      start = wholeNumber();
      increment = in.accept(",") ? wholeNumber() : null;
      in.expect(")");
    }
    return options();
  }

  SequenceOptions options() {
    return new SequenceOptions(
        type, start, increment, min, noMin, max, noMax, cycle, restart, restartWith, exhausted);
  }

  /** Reads one option, and says whether there was one. */
  boolean option() {
    if (in.accept("AS")) {
      type = type();
    } else if (in.accept("START")) {
      in.accept("WITH");
      start = wholeNumber();
    } else if (in.accept("INCREMENT")) {
      in.accept("BY");
      increment = wholeNumber();
    } else if (in.accept("RESTART")) {
      restart = true;
      restartWith = in.accept("WITH") ? wholeNumber() : null;
      exhausted = in.accept("EXHAUSTED");
    } else if (in.accept("MINVALUE")) {
      min = wholeNumber();
    } else if (in.accept("MAXVALUE")) {
      max = wholeNumber();
    } else if (in.accept("CACHE")) {
      wholeNumber();
    } else if (in.accept("CYCLE")) {
      cycle = true;
    } else if (no("CYCLE")) {
      cycle = false;
    } else if (no("MINVALUE")) {
      noMin = true;
    } else if (no("MAXVALUE")) {
      noMax = true;
    } else {
      return no("CACHE") || no("ORDER") || in.accept("ORDER");
    }
    return true;
  }

  private boolean no(String word) {
    return in.accept("NO", word) || in.accept("NO".concat(word));
  }
}
