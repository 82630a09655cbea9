package io.dgcc.storage.table;

import io.dgcc.storage.row.Padded;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** Sums the {@link EffectDigest} of each change that one writer makes, undone or not. */
final class Digester extends Padded {
  private boolean on;
  private boolean byDifference;
  private long sum;

  /** The digests of the values of the row that is being inserted. */
  private long[] values = {};

  /** Starts digesting as a version defines it, or with null stops. */
  void follow(@Nullable Semantics version) {
    on = version != null;
    byDifference = version != Semantics.V1;
  }

  boolean isOn() {
    return on;
  }

  long sum() {
    return sum;
  }

  void beginRow(Table table) {
    if (on && values.length < table.rows().width()) {
      values = new long[table.rows().width()];
    }
  }

  void fill(int column, @Nullable Object value) {
    if (on) {
      values[column] = EffectDigest.of(value);
    }
  }

  void fillNumber(Table table, int column, long cell) {
    if (on) {
      values[column] = EffectDigest.ofNumber(cell, table.rows().type(column));
    }
  }

  void endRow(Table table, int slot) {
    if (on) {
      long row = EffectDigest.ofRow(table, slot);
      for (int column = 0; column < table.rows().width(); column++) {
        sum += EffectDigest.ofChange(row, column, values[column]);
      }
    }
  }

  void load(Table table, int slot, @Nullable Object[] row) {
    if (on) {
      long key = EffectDigest.ofRow(table, slot);
      for (int column = 0; column < row.length; column++) {
        sum += EffectDigest.ofChange(key, column, EffectDigest.of(row[column]));
      }
    }
  }

  /** Comes before a value's cell is put in its place. */
  void write(Table table, int slot, int column, long cell, @Nullable Object value) {
    if (on && !takesDifference(table, slot, column, cell)) {
      change(table, slot, column, EffectDigest.of(value));
    }
  }

  void writeNumber(Table table, int slot, int column, long cell) {
    if (on && !takesDifference(table, slot, column, cell)) {
      change(table, slot, column, EffectDigest.ofNumber(cell, table.rows().type(column)));
    }
  }

  void add(Table table, int slot, int column, long amount) {
    if (on) {
      sum += EffectDigest.ofDifference(EffectDigest.ofRow(table, slot), column, amount);
    }
  }

  void delete(Table table, int slot) {
    if (on) {
      change(table, slot, EffectDigest.DELETED, EffectDigest.of(null));
    }
  }

  /** Returns false unless a change is from one small exact number to another. */
  private boolean takesDifference(Table table, int slot, int column, long cell) {
    TypeKind kind = table.rows().type(column).kind();
    long old = table.rows().cell(slot, column);
    if (!byDifference
        || !(kind.isInteger() || kind == TypeKind.DECIMAL)
        || !RowStore.isInline(old)
        || !RowStore.isInline(cell)) {
      return false;
    }
    add(table, slot, column, cell - old);
    return true;
  }

  private void change(Table table, int slot, int column, long value) {
    sum += EffectDigest.ofChange(EffectDigest.ofRow(table, slot), column, value);
  }
}
