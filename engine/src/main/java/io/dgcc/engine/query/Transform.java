package io.dgcc.engine.query;

import java.util.List;

/** An operator with one input. */
public abstract class Transform implements Operator {
  public final Operator input;

  public Transform(Operator input) {
    this.input = input;
  }

  @Override
  public final List<Operator> inputs() {
    return List.of(input);
  }
}
