package io.dgcc.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;

/** Carries connections to a test's own server on loopback, and cuts or stalls them on request. */
final class Tap implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Set<Pair> pairs = ConcurrentHashMap.newKeySet();

  /** Whether new connections are taken and then ignored, as by a process that is paused. */
  private volatile boolean paused;

  private volatile int serverPort;

  private static final class Pair {
    final Socket client;
    final Socket server = new Socket();
    final AtomicLong upBytes = new AtomicLong(Long.MAX_VALUE);
    final AtomicLong downBytes = new AtomicLong(Long.MAX_VALUE);
    volatile boolean dropsUp;
    volatile boolean dropsDown;
    volatile boolean keepsServer;

    Pair(Socket client) {
      this.client = client;
    }

    void cut() throws IOException {
      client.close();
      if (!keepsServer) {
        server.close();
      }
    }
  }

  Tap() throws IOException {
    start(
        () -> {
          while (true) {
            Pair pair = new Pair(listener.accept());
            pairs.add(pair);
            if (!paused) {
              connect(pair);
            }
          }
        });
  }

  private void connect(Pair pair) throws IOException {
    try {
      pair.client.setTcpNoDelay(true);
      pair.server.setTcpNoDelay(true);
      pair.server.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), serverPort));
      start(() -> carry(pair, true));
      start(() -> carry(pair, false));
    } catch (IOException down) {
      pair.cut();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Each task ends when its socket does.
  private void start(Callable<?> task) {
    threads.submit(task);
  }

  private Void carry(Pair pair, boolean up) throws IOException {
    byte[] buffer = new byte[16 << 10];
    AtomicLong allowed = up ? pair.upBytes : pair.downBytes;
    try {
      InputStream in = (up ? pair.client : pair.server).getInputStream();
      OutputStream out = (up ? pair.server : pair.client).getOutputStream();
      for (int count; (count = in.read(buffer)) > 0; ) {
        long left = allowed.getAndAdd(-count);
        if (!(up ? pair.dropsUp : pair.dropsDown)) {
          out.write(buffer, 0, (int) Math.min(count, left));
        }
        if (left <= count) {
          break;
        }
      }
    } finally {
      if (up || !pair.dropsDown) {
        pair.cut();
      }
    }
    return null;
  }

  int port() {
    return listener.getLocalPort();
  }

  void leadTo(int port) {
    serverPort = port;
  }

  /** Cuts each open connection once so many more bytes have passed one way. */
  void cutAfter(boolean up, long bytes, boolean unseenByServer) {
    for (Pair pair : pairs) {
      pair.keepsServer = unseenByServer;
      (up ? pair.upBytes : pair.downBytes).set(bytes);
    }
  }

  /** Drops all that the server sends on the open connections, its hanging up included. */
  void deafen() {
    pairs.forEach(pair -> pair.dropsDown = true);
  }

  /** Passes nothing on the open connections and, if {@code all}, takes no new one further. */
  void stall(boolean all) {
    paused = all;
    deafen();
    pairs.forEach(pair -> pair.dropsUp = true);
  }

  /** Cuts the open connections, and carries new ones again. */
  void cut() throws IOException {
    paused = false;
    for (Pair pair : List.copyOf(pairs)) {
      pairs.remove(pair);
      pair.keepsServer = false;
      pair.cut();
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
    threads.shutdownNow();
  }
}
