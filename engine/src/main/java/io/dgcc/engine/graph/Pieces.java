package io.dgcc.engine.graph;

import io.dgcc.engine.program.BoundKeys;
import io.dgcc.engine.program.PieceTemplate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The pieces of a batch, in batch order and then program order, as flat arrays. */
final class Pieces {
  /** Null for a piece that is a whole call. */
  @Nullable PieceTemplate[] templates;

  int[] calls;

  /** Piece {@code p} has the keys from {@code keyStarts[p]} up to {@code keyStarts[p + 1]}. */
  int[] keyStarts;

  /** Where a piece's cells are listed in {@link #cellLists}: its inputs, then its first output. */
  int[] cellStarts;

  int size;
  final IntList cellLists;
  final BoundKeys keys;
  final Cells cells;

  /** For each call, its check piece, or -1. */
  final int[] checks;

  /** For each call, where the cells of its final values are listed; -1 if it is one piece. */
  final int[] endings;

  Pieces(int callCount, int expectedPieces) {
    templates = new PieceTemplate[Math.max(expectedPieces, 8)];
    calls = new int[templates.length];
    cellStarts = new int[templates.length];
    keyStarts = new int[templates.length + 1];
    cellLists = new IntList(expectedPieces * 3);
    keys = new BoundKeys(expectedPieces);
    cells = new Cells(expectedPieces * 2);
    checks = new int[callCount];
    endings = new int[callCount];
  }

  /** Adds the piece that has all the keys bound since the last one. */
  void add(@Nullable PieceTemplate template, int call, int cellStart) {
    if (size == templates.length) {
      templates = Arrays.copyOf(templates, size * 2);
      calls = Arrays.copyOf(calls, size * 2);
      cellStarts = Arrays.copyOf(cellStarts, size * 2);
      keyStarts = Arrays.copyOf(keyStarts, size * 2 + 1);
    }
    templates[size] = template;
    calls[size] = call;
    cellStarts[size++] = cellStart;
    keyStarts[size] = keys.size();
  }

  /** Drops the pieces from this one on. */
  void truncate(int piece) {
    size = piece;
    keys.truncate(keyStarts[piece]);
  }
}
