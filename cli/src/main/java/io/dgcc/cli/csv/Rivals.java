package io.dgcc.cli.csv;

import io.dgcc.storage.type.Literals;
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
  record Witness(long line, String text) {
    @Override
    public String toString() {
      return Literals.excerpt(text) + " on line " + line;
    }
  }

  /** The spelling that was the first to read a value alone. */
  enum Proof {
    NONE,
    FIRST,
    SECOND
  }

  private Proof proven = Proof.NONE;

  private boolean contradicted;
  private @Nullable Witness ambiguous;

  /** Takes a value's reading in each spelling, which is null where it has none. */
  void see(long line, String text, @Nullable Object first, @Nullable Object second) {
    if ((first == null) != (second == null)) {
      Proof reader = first != null ? Proof.FIRST : Proof.SECOND;
      contradicted |= proven != Proof.NONE && proven != reader;
      proven = proven == Proof.NONE ? reader : proven;
    } else if (ambiguous == null && !Objects.equals(first, second)) {
      ambiguous = new Witness(line, text);
    }
  }

  Proof proven() {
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

  /** The spelling that these columns prove, unless they prove both. */
  static Proof agreement(Stream<Rivals> columns) {
    List<Proof> proofs =
        columns.map(Rivals::proven).filter(proof -> proof != Proof.NONE).distinct().toList();
    return proofs.size() == 1 ? proofs.get(0) : Proof.NONE;
  }
}
