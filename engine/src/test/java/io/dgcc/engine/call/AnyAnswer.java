package io.dgcc.engine.call;

import io.dgcc.engine.program.Outcome;
import io.dgcc.storage.error.DbException;

/** A recipient that does the same whatever the answer is. */
public record AnyAnswer(Runnable action) implements Recipient {
  @Override
  public void succeeded(Outcome outcome) {
    action.run();
  }

  @Override
  public void failed(DbException failure) {
    action.run();
  }

  @Override
  public boolean wantsNoAnswer() {
    return false;
  }
}
