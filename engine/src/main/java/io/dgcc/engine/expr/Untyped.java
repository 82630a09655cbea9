package io.dgcc.engine.expr;

import io.dgcc.storage.type.DataType;

/**
 * A string that takes the type of its place, as PostgreSQL's literals do. Anywhere else it is a
 * VARCHAR.
 */
public abstract class Untyped extends Expr {
  protected Untyped() {
    super(DataType.VARCHAR);
  }

  /** This text as a value of a type. */
  public abstract Expr as(DataType type);

  /** A value as it stands where no type is wanted. */
  public static Expr plain(Expr value) {
    return value instanceof Untyped text ? text.as(DataType.VARCHAR) : value;
  }

  /** A value as it stands where this type is wanted. */
  public static Expr in(DataType type, Expr value) {
    return value instanceof Untyped text && !type.kind().isText() ? text.as(type) : value;
  }
}
