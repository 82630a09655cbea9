package io.dgcc.engine.vector;

import io.dgcc.storage.row.TextSlice;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Values that come from several vectors and keep their forms, such as decimals of two scales. */
public final class MixedVector extends Vector {
  private final List<Vector> parts;

  /** For each row, its part, or -1 for NULL. */
  private final int[] partOf;

  private final int[] placeOf;

  private MixedVector(List<Vector> parts, int[] partOf, int[] placeOf) {
    super(partOf.length);
    this.parts = parts;
    this.partOf = partOf;
    this.placeOf = placeOf;
  }

  /** The vector that has each part at its rows, and NULL at the others. */
  public static Vector of(List<Vector> parts, List<int[]> rows, int size) {
    LongVector alike = ofOneEncoding(parts, rows, size);
    if (alike != null) {
      return alike;
    }
    int[] partOf = Picks.repeat(-1, size);
    int[] placeOf = new int[size];
    for (int part = 0; part < parts.size(); part++) {
      int[] own = rows.get(part);
      for (int place = 0; place < own.length; place++) {
        partOf[own[place]] = part;
        placeOf[own[place]] = place;
      }
    }
    return new MixedVector(parts, partOf, placeOf);
  }

  private static @Nullable LongVector ofOneEncoding(
      List<Vector> parts, List<int[]> rows, int size) {
    Encoding encoding = Encoding.INTEGER;
    long[] all = new long[size];
    Arrays.fill(all, LongVector.NULL);
    for (int part = 0; part < parts.size(); part++) {
      LongVector numbers = parts.get(part).longs();
      if (numbers == null || (part > 0 && !numbers.encoding().isLike(encoding))) {
        return null;
      }
      encoding = numbers.encoding();
      int[] own = rows.get(part);
      for (int place = 0; place < own.length; place++) {
        all[own[place]] = numbers.values()[place];
      }
    }
    return new LongVector(encoding, all);
  }

  /** Gives the rows of each part, with their values. */
  public void forEachPart(BiConsumer<int[], Vector> action) {
    for (int part = 0; part < parts.size(); part++) {
      int[] rows = Picks.withElement(partOf, part);
      action.accept(rows, parts.get(part).pick(Picks.compose(placeOf, rows)));
    }
  }

  @Override
  public @Nullable Object get(int row) {
    return partOf[row] < 0 ? null : parts.get(partOf[row]).get(placeOf[row]);
  }

  @Override
  public boolean isNull(int row) {
    return partOf[row] < 0 || parts.get(partOf[row]).isNull(placeOf[row]);
  }

  @Override
  public Vector pick(int[] rows) {
    return new MixedVector(parts, Picks.compose(partOf, rows), Picks.compose(placeOf, rows));
  }

  @Override
  public @Nullable LongVector longs() {
    for (int row = 0; row < size; row++) {
      Object value = get(row);
      if (value != null) {
        return Encoding.ofValue(value) == null ? null : BoxedVector.of(size, this::get).longs();
      }
    }
    return new ConstantVector(null, size).longs();
  }

  @Override
  public boolean show(int row, TextSlice slice) {
    return partOf[row] >= 0 && parts.get(partOf[row]).show(placeOf[row], slice);
  }
}
