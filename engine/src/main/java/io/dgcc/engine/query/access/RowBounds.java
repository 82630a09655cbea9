package io.dgcc.engine.query.access;

import com.google.common.collect.Iterables;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.value.KeyBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the rows that a comparison of rows accepts begin and end in an index. The comparison has
 * alternatives, as {@code a > x OR a = x AND b > y} has two, and each gives a corner.
 *
 * @param starts every wanted key lies at or after one of these; none for no bound
 * @param ends every wanted key lies at or before one of these; none for no bound
 */
public record RowBounds(List<Corner> starts, List<Corner> ends) {
  public static final RowBounds NONE = new RowBounds(List.of(), List.of());

  /** The first parts of a key. If it is strict, the keys that start with them are not wanted. */
  public record Corner(List<Expr> parts, boolean strict) {}

  /** The most parts that a corner has. */
  public int depth() {
    int depth = 0;
    for (Corner corner : Iterables.concat(starts, ends)) {
      depth = Math.max(depth, corner.parts.size());
    }
    return depth;
  }

  boolean isEmpty() {
    return starts.isEmpty() && ends.isEmpty();
  }

  /** Narrows a cursor that has not started. */
  void narrow(Frame frame, Index index, Cursor cursor) {
    narrow(cursor.low(), outermost(starts, frame, index, 1), 1);
    narrow(cursor.high(), outermost(ends, frame, index, -1), -1);
  }

  private static void narrow(KeyBuffer edge, @Nullable KeyBuffer key, int inwards) {
    if (key != null && inwards * compare(key, edge) > 0) {
      edge.set(key.bytes(), 0, key.length());
    }
  }

  private static @Nullable KeyBuffer outermost(
      List<Corner> corners, Frame frame, Index index, int inwards) {
    KeyBuffer outermost = null;
    for (Corner corner : corners) {
      KeyBuffer key = key(corner, frame, index);
      if (key != null && corner.strict == (inwards > 0)) {
        key.beyond();
      }
      if (key != null && (outermost == null || inwards * compare(key, outermost) < 0)) {
        outermost = key;
      }
    }
    return outermost;
  }

  /** Null if a part is, since no row then meets that alternative. */
  private static @Nullable KeyBuffer key(Corner corner, Frame frame, Index index) {
    KeyBuffer key = new KeyBuffer();
    for (int part = 0; part < corner.parts.size(); part++) {
      Object value = corner.parts.get(part).eval(frame);
      if (value == null) {
        return null;
      }
      key.append(value, index.type(part), index.isDescending(part));
    }
    return key;
  }

  private static int compare(KeyBuffer a, KeyBuffer b) {
    return Arrays.compareUnsigned(a.bytes(), 0, a.length(), b.bytes(), 0, b.length());
  }
}
