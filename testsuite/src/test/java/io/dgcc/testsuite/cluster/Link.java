package io.dgcc.testsuite.cluster;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;

/**
 * A proxy on loopback that can hold either direction up, as TCP does while its packets are lost.
 */
final class Link implements AutoCloseable {
  volatile boolean holdsRequests;
  volatile boolean holdsReplies;

  private final ServerSocket listener = new ServerSocket();
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  Link(InetSocketAddress from, InetSocketAddress to) throws IOException {
    listener.bind(from);
    spawn(
        () -> {
          while (true) {
            Socket near = listener.accept();
            spawn(() -> join(near, to));
          }
        });
  }

  private void join(Socket near, InetSocketAddress to) throws IOException, InterruptedException {
    Socket far = new Socket();
    sockets.add(near);
    try (near;
        far) {
      far.connect(to);
      spawn(() -> pump(far, near, () -> holdsReplies));
      pump(near, far, () -> holdsRequests);
    } finally {
      sockets.remove(near);
    }
  }

  private void pump(Socket from, Socket to, BooleanSupplier held)
      throws IOException, InterruptedException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      byte[] bytes = new byte[1 << 16];
      for (int count = 0; count >= 0; ) {
        to.getOutputStream().write(bytes, 0, count);
        count = from.getInputStream().read(bytes);
        while (held.getAsBoolean() && !listener.isClosed()) {
          Thread.sleep(20);
        }
      }
    }
  }

  private static void spawn(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException closed) {
                // The nodes see a connection end, as they would without a proxy.
              }
            },
            "link");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
