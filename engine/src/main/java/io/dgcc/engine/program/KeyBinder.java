package io.dgcc.engine.program;

import io.dgcc.engine.code.Bailout;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;

/** Binds the keys of calls that are not cut into pieces. One thread owns it. It reads no data. */
public final class KeyBinder extends KeyWalk {
  /** Generated code that does what a walk of the keys does. */
  public interface Walk {
    int run(Frame frame, KeyBinder binder);
  }

  public final BoundKeys keys;

  public KeyBinder(BoundKeys keys, int compileAfter) {
    this.keys = keys;
    frame().compileAfter(compileAfter);
  }

  /** Adds keys that cover the call. */
  public void bind(Invocation call, Chopping chopping) {
    int first = keys.size();
    Walk code = chopping.walks.code(frame());
    if (code != null) {
      try {
        enter(call);
        code.run(frame(), this);
        return;
      } catch (Bailout
          | DbException
          | Interruption
          | OutOfMemoryError
          | StackOverflowError unusual) {
        keys.truncate(first);
      }
    }
    if (!walk(call, chopping.keys())) {
      keys.truncate(first);
      enter(call);
      chopping.widest().bind(this);
    }
  }

  @Override
  public void key(KeyTemplate template) {
    template.bind(frame(), keys);
  }
}
