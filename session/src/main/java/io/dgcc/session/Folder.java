package io.dgcc.session;

import io.dgcc.engine.call.Ticket;
import java.util.List;
import java.util.UUID;

/**
 * One connection's place in a cluster's table of receipts, while a session on the leader holds it.
 * The receipts are bytes that only a server reads.
 */
public interface Folder {
  /**
   * Who asks for a folder.
   *
   * @param generation grows with each session of the connection, so that a late one cannot take it
   * @param keepMillis how long it is to outlive its session
   * @param mustExist whether a new one will not do, since calls may have been made
   */
  record Claim(String user, UUID connection, long generation, long keepMillis, boolean mustExist) {}

  /**
   * Some receipts.
   *
   * @param last the highest number among them
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Sheet(long last, byte[] bytes) {}

  /** The session's side. */
  interface Holder {
    /** Has it end soon, and {@link #leave}, since the client has come back another way. */
    void evict();

    /** The receipts that are {@link #due}. */
    Sheet takeDue();

    /** The number up to which the client has its answers. */
    long acknowledged();
  }

  /** What earlier sessions left, in order. It may be asked for once. */
  List<Sheet> takeEarlier();

  /** Has the holder's receipts go with the commit whose {@link Ticket}s are being told. */
  void due();

  /** Lets go once every call has ended. If the client will not be back, the folder goes too. */
  void leave(boolean forGood);
}
