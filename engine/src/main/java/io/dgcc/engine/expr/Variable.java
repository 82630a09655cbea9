package io.dgcc.engine.expr;

import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/**
 * A variable, a routine's parameter or a statement's argument. No statement changes it as it runs.
 */
public final class Variable extends Expr {
  private final int place;
  private final String name;

  public Variable(DataType type, int place, String name) {
    super(type);
    this.place = place;
    this.name = name;
  }

  /** Where the value is in {@link Frame#values}. */
  public int place() {
    return place;
  }

  public String name() {
    return name;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return frame.values[place];
  }

  @Override
  public Value compile(Code code) {
    return code.variable(place, type());
  }
}
