package io.dgcc.engine.expr;

import io.dgcc.storage.type.DataType;

/** {@link Frame#callNumber}: the start of the key of rows added to a table with no primary key. */
public final class CallNumber extends Expr {
  public CallNumber() {
    super(DataType.BIGINT);
  }

  @Override
  public Object eval(Frame frame) {
    return frame.callNumber();
  }

  @Override
  public Value compile(Code code) {
    return Value.integer(code.call(Frame.class, "callNumber", code.frame));
  }
}
