package io.dgcc.server.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a client's bytes into messages. It takes memory for the bytes that come, not for those that
 * a length promises.
 */
public final class Framer {
  private static final String TYPES = "PBESQDHCXdcfF";
  private static final int HEADER_BYTES = 5;
  private static final int FIRST_BYTES = 8 << 10;

  private final int mostBytes;
  private char type;
  private int length;
  private int headerRead;
  private byte @Nullable [] body;
  private int bodyRead;
  private boolean broken;

  public Framer(int mostBytes) {
    this.mostBytes = mostBytes;
  }

  /**
   * Takes the bytes. Those that are no message become one that is {@link Message#BROKEN}, and the
   * last.
   */
  public void read(ByteBuf in, Inbox into) {
    try {
      if (!broken) {
        readMessages(in, into);
      }
    } catch (DbException failure) {
      refuse(failure, into);
    }
  }

  /** Reads no more, for a reason that the client is told. */
  public void refuse(DbException reason, Inbox into) {
    if (!broken) {
      broken = true;
      body = null;
      into.add(
          new Message(
              Message.BROKEN,
              (reason.sqlState() + "\0" + reason.getMessage() + "\0").getBytes(UTF_8)));
    }
  }

  /** The memory of the message that has not all come, if it is large. */
  public int largeBytes() {
    return body != null && body.length > Message.LARGE_BYTES ? body.length : 0;
  }

  private void readMessages(ByteBuf in, Inbox into) {
    while (readHeader(in)) {
      int wanted = length - Integer.BYTES;
      int more = Math.min(wanted - bodyRead, in.readableBytes());
      if (body == null) {
        body = new byte[Math.min(wanted, Math.max(more, FIRST_BYTES))];
      } else if (bodyRead + more > body.length) {
        body = Arrays.copyOf(body, (int) Math.min(wanted, 2L * (bodyRead + more)));
      }
      in.readBytes(body, bodyRead, more);
      bodyRead += more;
      if (bodyRead < wanted) {
        return;
      }
      into.add(new Message(type, body));
      body = null;
      bodyRead = 0;
      headerRead = 0;
    }
  }

  private boolean readHeader(ByteBuf in) {
    for (; headerRead < HEADER_BYTES; headerRead++) {
      if (!in.isReadable()) {
        return false;
      }
      int next = in.readUnsignedByte();
      if (headerRead > 0) {
        length = length << Byte.SIZE | next;
      } else if (TYPES.indexOf(next) >= 0) {
        type = (char) next;
      } else {
        throw Fields.violation("There is no message of type " + next);
      }
    }
    if (length < Integer.BYTES) {
      throw Fields.violation("A message cannot have the length " + length);
    } else if (length > mostBytes) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "A message of "
              + length
              + " bytes is past the server's limit message-bytes, "
              + mostBytes);
    }
    return true;
  }
}
