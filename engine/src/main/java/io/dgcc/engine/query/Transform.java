package io.dgcc.engine.query;

import java.util.List;

/** An operator with one input. */
abstract class Transform implements Operator {
  final Operator input;

  Transform(Operator input) {
    this.input = input;
  }

  @Override
  public final List<Operator> inputs() {
    return List.of(input);
  }
}
