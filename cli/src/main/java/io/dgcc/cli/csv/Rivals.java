package io.dgcc.cli.csv;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a column's values say about two spellings that exclude each other, such as two decimal
 * marks.
 */
final class Rivals {
  /** A value and its place. */
  record Witness(long line, String text) {}

  /** Which spelling alone read some value first: 0 or 1, or -1 if none has. */
  private int proven = -1;

  private boolean contradicted;
  private @Nullable Witness ambiguous;

  /** Takes a value's reading in each spelling, which is null where it has none. */
  void see(long line, String text, @Nullable Object first, @Nullable Object second) {
    if ((first == null) != (second == null)) {
      int reader = first != null ? 0 : 1;
      contradicted |= proven >= 0 && proven != reader;
      proven = proven < 0 ? reader : proven;
    } else if (ambiguous == null && !Objects.equals(first, second)) {
      ambiguous = new Witness(line, text);
    }
  }

  int proven() {
    return proven;
  }

  /** Whether each spelling fails on some value that the other reads. */
  boolean isContradicted() {
    return contradicted;
  }

  /** The first value that both read, and read differently. */
  @Nullable Witness ambiguous() {
    return ambiguous;
  }

  /** The spelling that these columns prove, or -1 if they prove none or both. */
  static int agreement(Stream<Rivals> columns) {
    List<Integer> proofs =
        columns.map(Rivals::proven).filter(proof -> proof >= 0).distinct().toList();
    return proofs.size() == 1 ? proofs.get(0) : -1;
  }
}
