package io.dgcc.server.backend;

import io.dgcc.engine.call.Call;

/**
 * A statement whose call is on its way, and whose outcome changes nothing for the messages after
 * it.
 */
public interface Flight {
  Call call();

  /** Writes its replies, a failure's too. Returns false if it must be asked again. */
  boolean land();
}
