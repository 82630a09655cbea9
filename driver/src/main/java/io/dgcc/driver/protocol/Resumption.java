package io.dgcc.driver.protocol;

import java.util.List;

/**
 * Where a connection that may fail over stands, as it opens a session.
 *
 * @param generation grows with each session that it opens
 * @param keepMillis how long its receipts are to outlive the session
 * @param acknowledged the number up to which it has its answers; the next message has the next
 * @param lastSent the last number that any server may have seen
 * @param hasCalled whether a submitted call has been answered since the last reply
 * @param keepsakes what the last session gave it to keep; none for the first
 */
public record Resumption(
    long generation,
    long keepMillis,
    long acknowledged,
    long lastSent,
    boolean hasCalled,
    List<byte[]> keepsakes) {
  /** How many places there are for keepsakes. */
  public static final int KEEPSAKES = 2;

  public void write(Encoder out) {
    out.number(generation).number(keepMillis).number(acknowledged).number(lastSent).flag(hasCalled);
    out.list(keepsakes, Encoder::value);
  }

  public static Resumption read(Decoder in) {
    Resumption read =
        new Resumption(
            in.size(), in.number(), in.number(), in.number(), in.flag(), in.list(Decoder::bytes));
    if (read.acknowledged < 1 || (read.isLater() && read.keepsakes.size() != KEEPSAKES)) {
      throw Protocol.violation("it resumes no session");
    }
    return read;
  }

  /** Whether the connection has had a session before. */
  public boolean isLater() {
    return !keepsakes.isEmpty();
  }
}
