package io.dgcc.driver.remote;

import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Wanted;
import io.dgcc.storage.error.DbException;
import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One try at one server, which another thread or a timer may stop. */
final class Attempt {
  final ServerAddress.Node node;
  private final ServerAddress address;
  private final long millis;
  private volatile @Nullable Socket socket;
  private volatile boolean stopped;
  private volatile boolean initializing;

  /** Makes one that may take so long, or with 0 any time. */
  Attempt(ServerAddress address, ServerAddress.Node node, long millis) {
    this.address = address;
    this.node = node;
    this.millis = millis;
  }

  /** Whether the server is running INIT, which may take any time. */
  boolean isInitializing() {
    return initializing;
  }

  void stop() {
    stopped = true;
    Socket made = socket;
    if (made != null) {
      Link.close(made);
    }
  }

  private Socket connect() throws IOException {
    return Handshake.connect(
        address,
        node,
        made -> {
          socket = made;
          if (stopped) {
            Link.close(made);
          }
        });
  }

  /** Whether the server says that it is such a node. */
  boolean finds(Wanted wanted) {
    Future<?> timer = Background.after(millis, this::stop);
    try {
      Handshake.greet(address, node, connect(), wanted);
      return true;
    } catch (IOException | DbException notIt) {
      return false;
    } finally {
      timer.cancel(false);
      stop();
    }
  }

  /**
   * Logs in, and opens a session. It throws the server's refusal, or else an IOException that says
   * why.
   */
  Link open(Wanted wanted, boolean runsInit, Consumer<Encoder> fields) throws IOException {
    // A lone host's addresses each have the whole time.
    Socket plain = address.failsOver() ? null : described(this::connect);
    Future<?> timer = Background.after(millis, this::stop);
    try {
      return described(
          () -> {
            Socket below = plain == null ? connect() : plain;
            Link link =
                new Link(
                    address.url,
                    node,
                    below,
                    Handshake.greet(address, node, below, wanted).logIn());
            if (runsInit) {
              initializing = timer.cancel(false);
            }
            below.setSoTimeout(address.networkMillis());
            link.open(fields);
            return link;
          });
    } catch (IOException | RuntimeException | Error e) {
      stop();
      throw e;
    } finally {
      timer.cancel(false);
    }
  }

  private interface Step<T> {
    T run() throws IOException;
  }

  private <T> T described(Step<T> step) throws IOException {
    try {
      return step.run();
    } catch (IOException | DbException e) {
      if (stopped) {
        throw new IOException("it did not answer in " + millis + " ms", e);
      } else if (e instanceof UnknownHostException || e instanceof EOFException) {
        throw new IOException(
            e instanceof EOFException ? "it hung up" : "there is no such host", e);
      }
      throw e;
    }
  }
}
