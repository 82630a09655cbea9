package io.dgcc.engine.graph;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The tasks that any worker may take: a bit for each, and a summary with a bit for each word of
 * those. A summary bit is set after a bit of its word, and cleared before the word is looked at
 * again, so no task stays hidden. Any thread may use it.
 */
final class ReadyTasks {
  static final int NONE = -1;

  /** Words of padding, a cache line, before the summary, after it, and at the end. */
  private static final int PADDING = 8;

  private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);

  private final long[] words;
  private final int summaryEnd;
  private final int first;

  ReadyTasks(int count) {
    int taskWords = count / Long.SIZE + 1;
    summaryEnd = PADDING + taskWords / Long.SIZE + 1;
    first = summaryEnd + PADDING;
    words = new long[first + taskWords + PADDING];
  }

  void add(int task) {
    set(first + task / Long.SIZE, task);
    summarize(task / Long.SIZE);
  }

  private void summarize(int word) {
    if ((get(PADDING + word / Long.SIZE) & 1L << word) == 0) {
      set(PADDING + word / Long.SIZE, word);
    }
  }

  /** Removes and returns the lowest task, or {@link #NONE}. */
  int take() {
    for (int word = lowestWord(); word != NONE; word = lowestWord()) {
      long bits = get(first + word);
      if (bits != 0 && WORD.compareAndSet(words, first + word, bits, bits & (bits - 1))) {
        return word * Long.SIZE + Long.numberOfTrailingZeros(bits);
      }
    }
    return NONE;
  }

  boolean isEmpty() {
    return lowestWord() == NONE;
  }

  private int lowestWord() {
    for (int at = PADDING; at < summaryEnd; at++) {
      for (long summary = get(at); summary != 0; summary &= summary - 1) {
        int word = (at - PADDING) * Long.SIZE + Long.numberOfTrailingZeros(summary);
        if (get(first + word) != 0) {
          return word;
        }
        long unused = (long) WORD.getAndBitwiseAnd(words, at, ~(1L << word));
        if (get(first + word) != 0) {
          summarize(word);
          return word;
        }
      }
    }
    return NONE;
  }

  private long get(int at) {
    return (long) WORD.getVolatile(words, at);
  }

  private void set(int at, int bit) {
    long unused = (long) WORD.getAndBitwiseOr(words, at, 1L << bit);
  }
}
