package io.dgcc.driver.remote;

import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Request;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A socket to one server, with a session on it. A {@link Line} that fails over has one after
 * another.
 */
final class Link {
  /**
   * Hears that a read has waited for as long as the socket's timeout. It throws to end the read.
   */
  interface Vigil {
    void waited(int timesInARow) throws IOException;
  }

  final ServerAddress.Node node;

  /** The socket below TLS, since closing that never blocks. */
  final Socket socket;

  final OutputStream output;
  final Inbox inbox;

  /** The reply that opened the session. */
  final Reply opened = new Reply(() -> false);

  private final String url;
  private volatile @Nullable Vigil vigil;

  Link(String url, ServerAddress.Node node, Socket socket, Socket loggedIn) throws IOException {
    this.url = url;
    this.node = node;
    this.socket = socket;
    output = loggedIn.getOutputStream();
    inbox = new Inbox(new Patient(loggedIn.getInputStream()));
  }

  void open(Consumer<Encoder> fields) throws IOException {
    Encoder out = new Encoder().begin(Request.OPEN).number(1);
    fields.accept(out);
    out.end();
    output.write(out.bytes(), 0, out.length());
    Unanswered own = new Unanswered();
    own.add(opened);
    while (!opened.isDone()) {
      Inbox.Farewell farewell;
      try {
        farewell = inbox.readMessage(own, reply -> {});
      } catch (IOException | RuntimeException e) {
        throw broken(e);
      }
      if (farewell != null) {
        throw farewell.reason();
      }
    }
    opened.checked();
  }

  /** The loss of the connection, after something was thrown in a read. */
  DbException broken(Throwable cause) {
    return broken(
        cause instanceof EOFException
            ? "the server closed it"
            : Objects.toString(cause.getMessage(), cause.toString()),
        cause);
  }

  DbException broken(String why, @Nullable Throwable cause) {
    return new DbException(
        SqlState.CONNECTION_BROKEN.code(), "The connection to " + url + " was lost: " + why, cause);
  }

  void keepVigil(int tickMillis, Vigil next) throws SocketException {
    vigil = next;
    socket.setSoTimeout(tickMillis);
  }

  void close() {
    close(socket);
  }

  static void close(Socket socket) {
    try {
      socket.close();
    } catch (IOException e) {
      LoggerFactory.getLogger(Link.class).debug("A socket did not close cleanly", e);
    }
  }

  private final class Patient extends FilterInputStream {
    Patient(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      for (int times = 1; ; times++) {
        try {
          return in.read(bytes, offset, length);
        } catch (SocketTimeoutException e) {
          Vigil watching = vigil;
          if (watching == null) {
            throw e;
          }
          watching.waited(times);
        }
      }
    }
  }
}
