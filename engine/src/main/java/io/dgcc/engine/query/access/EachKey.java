package io.dgcc.engine.query.access;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import java.util.Arrays;
import java.util.Comparator;

/** Puts each distinct key of a list in the frame, in order, for the seek that follows. */
public final class EachKey implements Operator {
  private final Expr elements;
  private final Expr key;
  private final int place;
  private final Comparator<Object> order;

  /**
   * Makes the loop.
   *
   * @param elements an array
   * @param key turns the element at {@code place} into the key that is then put there
   */
  public EachKey(Expr elements, Expr key, int place, Comparator<Object> order) {
    this.elements = elements;
    this.key = key;
    this.place = place;
    this.order = order;
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    if (!(elements.eval(frame) instanceof Object[] values)) {
      return true;
    }
    Object[] keys = new Object[values.length];
    int count = 0;
    for (Object value : values) {
      frame.values[place] = value;
      Object next = key.eval(frame);
      if (next != null) {
        keys[count++] = next;
      }
    }
    Arrays.sort(keys, 0, count, order);
    for (int i = 0; i < count; i++) {
      frame.checkAlive();
      frame.values[place] = keys[i];
      if ((i == 0 || order.compare(keys[i - 1], keys[i]) != 0) && !receiver.accept(frame)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public RowShape fills() {
    return RowShape.ofPlaces(place, 1);
  }

  @Override
  public String describe() {
    return "each key of a list";
  }
}
