package io.dgcc.testsuite.remote;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import io.dgcc.testsuite.transactions.Waits;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * Carries connections to a test's own server on loopback, and may change or hold their messages.
 */
final class Relay implements AutoCloseable {
  /** Gives the bytes to pass on in place of a message, or null to hang up on both sides. */
  interface Filter {
    byte @Nullable [] pass(byte[] message) throws InterruptedException;
  }

  private static final int LOGIN_MESSAGES_UP = 3;
  private static final int LOGIN_MESSAGES_DOWN = 4;

  volatile Filter toServer = message -> message;
  volatile Filter toClient = message -> message;
  volatile Filter loginToClient = message -> message;

  /** Whether to read nothing after the next request. */
  volatile boolean holdsRequests;

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Waits.threads();
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();

  Relay(int serverPort) throws IOException {
    start(
        () -> {
          while (true) {
            Socket client = listener.accept();
            Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
            for (Socket socket : List.of(client, server)) {
              socket.setTcpNoDelay(true);
              sockets.add(socket);
            }
            start(() -> carry(client, server, true));
            start(() -> carry(server, client, false));
          }
        });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Each task ends when its socket does.
  private void start(Callable<?> task) {
    threads.submit(task);
  }

  String url() {
    return Served.url(listener.getLocalPort());
  }

  Connection connect(String settings) throws SQLException {
    return DriverManager.getConnection(url() + settings);
  }

  private Void carry(Socket from, Socket to, boolean up) throws IOException, InterruptedException {
    try (from;
        to) {
      DataInputStream in = new DataInputStream(new BufferedInputStream(from.getInputStream()));
      for (int count = 0; ; count++) {
        boolean login = count < (up ? LOGIN_MESSAGES_UP : LOGIN_MESSAGES_DOWN);
        byte[] type = in.readNBytes(login && !(up && count == 0) ? 1 : 0);
        int length = in.readInt();
        byte[] message =
            Bytes.concat(
                type,
                Ints.toByteArray(length),
                in.readNBytes(login ? length - Integer.BYTES : length));
        byte[] passed =
            login
                ? up ? message : loginToClient.pass(message)
                : (up ? toServer : toClient).pass(message);
        if (passed == null) {
          return null;
        }
        boolean holds = up && holdsRequests;
        to.getOutputStream().write(passed);
        if (holds) {
          new CountDownLatch(1).await();
        }
      }
    } finally {
      sockets.removeAll(List.of(from, to));
    }
  }

  /** Ends every connection, with no word to either side. */
  void cut() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
    threads.shutdownNow();
  }
}
