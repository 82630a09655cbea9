package io.dgcc.engine.graph;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.BoundKeys;
import io.dgcc.engine.program.Chopping;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.PieceTemplate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pieces of a batch, in batch order and then program order, as flat arrays. */
final class Pieces {
  final List<? extends Invocation> calls;

  /** Null for a piece that is a whole call. */
  @Nullable PieceTemplate[] templates;

  int[] callOf;

  /** How long each is expected to take. */
  int[] nanos;

  /** Piece {@code p} has the keys from {@code keyStarts[p]} up to {@code keyStarts[p + 1]}. */
  int[] keyStarts;

  /** Where a piece's cells are listed in {@link #cellLists}: its inputs, then its first output. */
  int[] cellStarts;

  int size;

  /** The whole calls that run last, on older versions. */
  final BitSet late = new BitSet();

  /** Whether any piece has a value drawn for it. */
  boolean reserves;

  /** The room that a frame needs to run any piece that is not a whole call. */
  int valueCount = Frame.HIDDEN_VALUES;

  int slotCount;

  final IntList cellLists = new IntList(0);
  final Cells cells = new Cells(0);
  final BoundKeys keys;

  /** Call {@code c} has the pieces from {@code firsts[c]} up to {@code firsts[c + 1]}. */
  final int[] firsts;

  /** For each call that is cut, its check piece, or -1. */
  final int[] checks;

  /** Pairs of a call that is cut, and where the cells of its final values are listed. */
  final IntList endings = new IntList(0);

  Pieces(List<? extends Invocation> calls, int expectedPieces, int expectedKeys) {
    this.calls = calls;
    templates = new PieceTemplate[Math.max(expectedPieces, 8)];
    callOf = new int[templates.length];
    nanos = new int[templates.length];
    cellStarts = new int[templates.length];
    keyStarts = new int[templates.length + 1];
    keys = new BoundKeys(expectedKeys);
    firsts = new int[calls.size() + 1];
    checks = new int[calls.size()];
  }

  Invocation call(int piece) {
    return calls.get(callOf[piece]);
  }

  Chopping chopping(int piece) {
    return requireNonNull(call(piece).program().chopping());
  }

  int countOf(int call) {
    return firsts[call + 1] - firsts[call];
  }

  /** Adds the piece that has all the keys bound since the last one. */
  void add(@Nullable PieceTemplate template, int call, int cellStart) {
    if (size == templates.length) {
      templates = Arrays.copyOf(templates, size * 2);
      callOf = Arrays.copyOf(callOf, size * 2);
      nanos = Arrays.copyOf(nanos, size * 2);
      cellStarts = Arrays.copyOf(cellStarts, size * 2);
      keyStarts = Arrays.copyOf(keyStarts, size * 2 + 1);
    }
    reserves |= template != null && template.reserves() != null;
    templates[size] = template;
    callOf[size] = call;
    cellStarts[size++] = cellStart;
    keyStarts[size] = keys.size();
  }

  /** Ends a call, which is expected to take this long. */
  void end(int call, int callNanos) {
    firsts[call + 1] = size;
    Arrays.fill(nanos, firsts[call], size, callNanos / Math.max(1, countOf(call)));
  }

  /** Drops the pieces from this one on. */
  void truncate(int piece) {
    size = piece;
    keys.truncate(keyStarts[piece]);
  }

  /** Gives the calls that were cut their outcomes, once all their pieces have run. */
  void finishCutCalls() {
    int[] listed = cellLists.items;
    for (int i = 0; i < endings.size; i += 2) {
      Invocation call = calls.get(endings.items[i]);
      requireNonNull(call.program().chopping()).ended(call.failure() != null);
      if (call.failure() == null) {
        @Nullable Object[] values = new Object[call.program().resultPlace()];
        for (int at = endings.items[i + 1]; listed[at] >= 0; at += 2) {
          values[listed[at]] = cells.get(listed[at + 1]);
        }
        call.finish(values);
      }
    }
  }
}
