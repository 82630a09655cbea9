package io.dgcc.engine.query.join;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.SavedRows;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.vector.KeyTable;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows by their keys, each key's in the order in which they were added. NULL is no key. */
final class JoinTable {
  final KeyTable keys;
  final SavedRows rows;
  private int[] firstOfKey = {};
  private int[] lastOfKey = {};
  private int[] nextOfRow = {};

  JoinTable(List<DataType> types, RowShape shape) {
    keys = new KeyTable(types);
    rows = new SavedRows(shape);
  }

  long sizeBytes() {
    return keys.sizeBytes()
        + rows.sizeBytes()
        + Integer.BYTES * (2L * firstOfKey.length + nextOfRow.length);
  }

  void add(@Nullable Object[] key, Frame frame) {
    if (!Tuple.hasNull(key)) {
      link(keys.add(key), rows.size());
      rows.save(frame);
    }
  }

  void add(Vector[] key, RowBatch batch, Frame frame) {
    int[] keyed = Picks.where(batch.size(), row -> !Tuple.hasNull(key, row));
    if (keyed.length > 0) {
      int[] numbers =
          keys.add(keyed.length == batch.size() ? key : Vector.pickEach(key, keyed), keyed.length);
      for (int i = 0; i < numbers.length; i++) {
        link(numbers[i], rows.size() + i);
      }
      rows.save(batch.keep(keyed), frame);
    }
  }

  /** The arrays hold a row plus one, so that zero is none. */
  private void link(int key, int row) {
    if (key == firstOfKey.length) {
      firstOfKey = Arrays.copyOf(firstOfKey, 2 * key + 4);
      lastOfKey = Arrays.copyOf(lastOfKey, firstOfKey.length);
    }
    if (row == nextOfRow.length) {
      nextOfRow = Arrays.copyOf(nextOfRow, 2 * row + 4);
    }
    if (firstOfKey[key] == 0) {
      firstOfKey[key] = row + 1;
    } else {
      nextOfRow[lastOfKey[key] - 1] = row + 1;
    }
    lastOfKey[key] = row + 1;
  }

  /** The first row with the key of this number, or -1 if that is -1. */
  int first(int key) {
    return key < 0 ? -1 : firstOfKey[key] - 1;
  }

  /** The next row with the same key, or -1. */
  int next(int row) {
    return nextOfRow[row] - 1;
  }
}
