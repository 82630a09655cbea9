package io.dgcc.engine.expr;

import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/**
 * A variable, a routine's parameter or a statement's argument. No statement changes it as it runs.
 */
public final class Variable extends Expr {
  private final int place;
  private final String name;
  private final boolean marker;

  public Variable(DataType type, int place, String name) {
    this(type, place, name, false);
  }

  /** The value of a {@code ?}. */
  public static Variable ofMarker(DataType type, int place, String name) {
    return new Variable(type, place, name, true);
  }

  private Variable(DataType type, int place, String name, boolean marker) {
    super(type);
    this.marker = marker;
    this.place = place;
    this.name = name;
  }

  /** Whether this is a {@code ?}, whose type is a setter's and not the statement's choice. */
  public static boolean isMarker(Expr expr) {
    return expr instanceof Variable variable && variable.marker;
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
