package io.dgcc.engine.query;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.value.ValueHash;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Expressions that are evaluated together, and the keys under which their values are equal. */
public final class Tuple {
  private static final Object NULL_KEY = List.of();

  private final Expr[] parts;

  public Tuple(List<Expr> parts) {
    this.parts = parts.toArray(new Expr[0]);
  }

  public int size() {
    return parts.length;
  }

  public List<Expr> parts() {
    return List.of(parts);
  }

  public @Nullable Object[] eval(Frame frame) {
    @Nullable Object[] values = new Object[parts.length];
    for (int i = 0; i < parts.length; i++) {
      values[i] = parts[i].eval(frame);
    }
    return values;
  }

  /** Evaluates into the frame, from this place on. Returns whether no value is null. */
  public boolean store(Frame frame, int place) {
    boolean complete = true;
    for (int i = 0; i < parts.length; i++) {
      Object value = parts[i].eval(frame);
      frame.values[place + i] = value;
      complete &= value != null;
    }
    return complete;
  }

  public List<DataType> types() {
    return Lists.transform(parts(), Expr::type);
  }

  /** {@link #eval}, for each row of a batch. */
  public Vector[] evalAll(RowBatch batch, Frame frame) {
    Vector[] vectors = new Vector[parts.length];
    for (int i = 0; i < parts.length; i++) {
      vectors[i] = parts[i].evalAll(batch, frame);
    }
    return vectors;
  }

  /** A batch, and a tuple's values for its rows. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Evaluated(RowBatch batch, Vector[] values) {}

  public Evaluated beside(RowBatch batch, Frame frame) {
    return new Evaluated(batch, evalAll(batch, frame));
  }

  /** {@link #store}, for each row of a batch. */
  public RowBatch storeAll(RowBatch batch, Frame frame, int place) {
    RowBatch stored = batch;
    for (int i = 0; i < parts.length; i++) {
      stored = stored.withValue(place + i, parts[i].evalAll(stored, frame));
    }
    return stored;
  }

  /** A key that equals another exactly when the values are not distinct. */
  public Object key(@Nullable Object[] values) {
    if (parts.length == 1) {
      return key(values, 0);
    }
    Object[] keys = new Object[parts.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = key(values, i);
    }
    return new Composite(keys);
  }

  /** The key of one of the values. */
  public Object key(@Nullable Object[] values, int part) {
    Object value = values[part];
    if (value == null) {
      return NULL_KEY;
    }
    DataType type = parts[part].type();
    Object key = Ordering.hashKey(value, type);
    return type.kind().hasParts() ? List.of(key) : key;
  }

  public static boolean hasNull(@Nullable Object[] values) {
    for (Object value : values) {
      if (value == null) {
        return true;
      }
    }
    return false;
  }

  public static boolean hasNull(Vector[] values, int row) {
    for (Vector value : values) {
      if (value.isNull(row)) {
        return true;
      }
    }
    return false;
  }

  public static void load(@Nullable Object[] row, Frame frame, int place) {
    System.arraycopy(row, 0, frame.values, place, row.length);
  }

  /** Unlike a list, it spreads the points of a grid over all hash codes. */
  private static final class Composite {
    private final Object[] keys;

    Composite(Object[] keys) {
      this.keys = keys;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Composite that && Arrays.equals(keys, that.keys);
    }

    @Override
    public int hashCode() {
      long hash = 0;
      for (Object key : keys) {
        hash = ValueHash.extend(hash, key.hashCode());
      }
      return (int) hash;
    }
  }
}
