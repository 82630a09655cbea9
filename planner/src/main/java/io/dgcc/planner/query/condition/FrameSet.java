package io.dgcc.planner.query.condition;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.access.ColumnRead;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** An immutable set of a frame's slots and values: what a source fills, or an expression reads. */
public final class FrameSet {
  public static final FrameSet NONE = new FrameSet(new BitSet());

  /** Slots are the even bits, and values the odd ones. */
  private final BitSet bits;

  private FrameSet(BitSet bits) {
    this.bits = bits;
  }

  public static FrameSet ofSlot(int slot) {
    BitSet bits = new BitSet();
    bits.set(2 * slot);
    return new FrameSet(bits);
  }

  public static FrameSet readBy(List<Expr> values) {
    BitSet bits = new BitSet();
    for (Expr value : values) {
      collect(value, bits);
    }
    return new FrameSet(bits);
  }

  public static FrameSet readBy(Expr value) {
    return readBy(List.of(value));
  }

  private static void collect(Expr value, BitSet bits) {
    if (value instanceof ColumnRead column) {
      bits.set(2 * column.slot());
    } else if (value instanceof Temporary temporary) {
      bits.set(2 * temporary.place() + 1);
    }
    for (Expr operand : value.operands()) {
      collect(operand, bits);
    }
  }

  public boolean isEmpty() {
    return bits.isEmpty();
  }

  public boolean meets(FrameSet other) {
    return bits.intersects(other.bits);
  }

  public FrameSet plus(FrameSet other) {
    BitSet union = (BitSet) bits.clone();
    union.or(other.bits);
    return new FrameSet(union);
  }

  public FrameSet minus(FrameSet other) {
    BitSet rest = (BitSet) bits.clone();
    rest.andNot(other.bits);
    return new FrameSet(rest);
  }

  public RowShape footprint() {
    List<Integer> slots = new ArrayList<>();
    List<Integer> places = new ArrayList<>();
    for (int bit = bits.nextSetBit(0); bit >= 0; bit = bits.nextSetBit(bit + 1)) {
      (bit % 2 == 0 ? slots : places).add(bit / 2);
    }
    return new RowShape(slots, places);
  }
}
