package io.dgcc.engine.commit;

import io.dgcc.storage.error.DbException;
import org.jspecify.annotations.Nullable;

/** Why a database takes no more calls, once it does not. */
public final class Refusal {
  private final Runnable listener;
  private volatile @Nullable DbException reason;

  /** Makes a refusal that runs a listener when it begins, so that waiting calls can be woken. */
  public Refusal(Runnable listener) {
    this.listener = listener;
  }

  public @Nullable DbException reason() {
    return reason;
  }

  /** Fails every running, waiting and later call. The first reason stays. */
  public void refuse(DbException why) {
    synchronized (this) {
      if (reason != null) {
        return;
      }
      reason = why;
    }
    listener.run();
  }
}
