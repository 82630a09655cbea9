package io.dgcc.server.message;

/** One message from a client, without its length. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Message(char type, byte[] body) {
  /** The type of what stands for bytes that are no message. It holds an SQLSTATE and a text. */
  public static final char BROKEN = '!';

  /** About what a message takes in memory beside its body. */
  private static final int OVERHEAD_BYTES = 64;

  static final int LARGE_BYTES = 1 << 20;

  public Fields fields() {
    return new Fields(body);
  }

  /** The size, if it counts against the limit that all connections share. */
  int largeBytes() {
    return body.length > LARGE_BYTES ? body.length : 0;
  }

  int sizeBytes() {
    return body.length + OVERHEAD_BYTES;
  }
}
