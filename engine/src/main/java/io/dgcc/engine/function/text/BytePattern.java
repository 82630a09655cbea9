package io.dgcc.engine.function.text;

import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.row.TextSlice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A {@link LikePattern} for Latin-1 text where it is stored. The pieces between its {@code %}s are
 * sought one after another, eight places at a time.
 */
final class BytePattern {

  private static final char[] FOLDED = new char[256];

  static {
    for (char c = 0; c < FOLDED.length; c++) {
      FOLDED[c] = LikePattern.fold(c);
    }
  }

  /** The first and the last are at the ends of the text, and may be empty. */
  private final int[][] pieces;

  private final boolean ignoresCase;

  BytePattern(int[] steps, boolean ignoresCase) {
    this.ignoresCase = ignoresCase;
    List<int[]> cut = new ArrayList<>();
    for (int from = 0, to = 0; to <= steps.length; to++) {
      if (to == steps.length || steps[to] == LikePattern.ANY_RUN) {
        int[] piece = Arrays.copyOfRange(steps, from, to);
        Arrays.setAll(
            piece,
            i -> ignoresCase && piece[i] >= 0 ? LikePattern.fold((char) piece[i]) : piece[i]);
        cut.add(piece);
        from = to + 1;
      }
    }
    pieces = cut.toArray(new int[0][]);
  }

  boolean matches(TextSlice text, Frame frame) {
    int[] first = pieces[0];
    int[] last = pieces[pieces.length - 1];
    if (pieces.length == 1) {
      return text.length() == first.length && isAt(first, text, 0);
    }
    int at = first.length;
    int end = text.length() - last.length;
    if (at > end || !isAt(first, text, 0) || !isAt(last, text, end)) {
      return false;
    }
    for (int i = 1; i < pieces.length - 1; i++) {
      int found = find(pieces[i], text, at, end - pieces[i].length, frame);
      if (found < 0) {
        return false;
      }
      at = found + pieces[i].length;
    }
    return true;
  }

  /** The first place of a piece from one place to another, or -1. */
  private int find(int[] piece, TextSlice text, int from, int to, Frame frame) {
    int last = piece.length - 1;
    if (last < 0) {
      return from;
    }
    // Only the places where both ends of the piece fit are looked at.
    int head = ignoresCase ? LikePattern.ANY_ONE : piece[0];
    int tail = ignoresCase ? LikePattern.ANY_ONE : piece[last];
    int at = text.findPair(head, tail, last, from, to);
    while (at >= 0 && !isAt(piece, text, at)) {
      frame.checkAlive();
      at = text.findPair(head, tail, last, at + 1, to);
    }
    return at;
  }

  private boolean isAt(int[] piece, TextSlice text, int place) {
    for (int i = 0; i < piece.length; i++) {
      int c = text.charAt(place + i);
      if (piece[i] != (ignoresCase ? FOLDED[c] : c) && piece[i] != LikePattern.ANY_ONE) {
        return false;
      }
    }
    return true;
  }
}
