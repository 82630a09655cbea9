package io.dgcc.driver.remote;

import com.google.common.base.Stopwatch;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Resumption;
import io.dgcc.driver.protocol.Wanted;
import io.dgcc.session.Address;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Line} to a cluster needs to go on with another node. The thread that reads uses it.
 *
 * <p>While that thread waits, it pings. The server's event loop answers at once however long a
 * statement takes, and says whether its log is getting on. If it does not answer, or says no, the
 * other nodes are asked, and the link is given up once one of them would take its place.
 */
final class Failover {
  static final int TICK_MILLIS = 200;

  /** No other node leads any sooner, and asking them costs little. */
  private static final long LEADER_SILENCE_MILLIS = 600;

  /** Another node is always willing to serve a reader. */
  private static final long FOLLOWER_SILENCE_MILLIS = 1_200;

  /** After this the server itself is asked, in case only this socket is stuck. */
  private static final long SOCKET_SILENCE_MILLIS = 2_000;

  /** A link that has lasted this long was no failed try. */
  private static final long SETTLED_NANOS = 5_000_000_000L;

  private static final long LONGEST_KEEP_MILLIS = 3_600_000;
  private static final long KEEP_MARGIN_MILLIS = 2_000;

  private final ServerAddress address;
  private final Consumer<Encoder> login;
  private final long timeoutMillis;
  private final long keepMillis;
  private final boolean onlyReads;
  private final AtomicLong generations = new AtomicLong();
  private final Map<Integer, byte[]> keepsakes = new TreeMap<>();
  private volatile long heardNanos = System.nanoTime();
  private long linkedNanos;
  private @Nullable Stopwatch trouble;
  private @Nullable Suspicion suspicion;
  private int ticksSinceItAnswered;
  private long silentMillis;
  private long written;

  /** Makes one, whose {@code login} writes what every session is opened with. */
  Failover(ServerAddress address, Consumer<Encoder> login) {
    this.address = address;
    this.login = login;
    timeoutMillis = address.failoverMillis();
    keepMillis =
        Math.min(
            LONGEST_KEEP_MILLIS,
            timeoutMillis == 0 ? LONGEST_KEEP_MILLIS : 2 * timeoutMillis + KEEP_MARGIN_MILLIS);
    onlyReads = address.reads() != Address.Reads.LEADER;
  }

  Link first() throws IOException {
    return search(null, address.connectMillis(), 1, 1, false, () -> false);
  }

  /** Opens the next session, or throws once the time is up. */
  Link next(Link left, Unanswered unanswered, long lastSent, BooleanSupplier abandoned)
      throws IOException {
    if (trouble == null || System.nanoTime() - linkedNanos > SETTLED_NANOS) {
      trouble = Stopwatch.createStarted();
    }
    long leftMillis = timeoutMillis - silentMillis - trouble.elapsed().toMillis();
    if (timeoutMillis > 0 && leftMillis <= 0) {
      throw new IOException("no node answered");
    }
    suspicion = null;
    silentMillis = 0;
    return search(
        left.node,
        timeoutMillis == 0 ? 0 : leftMillis,
        unanswered.acknowledged(),
        lastSent,
        unanswered.hasCalled(),
        abandoned);
  }

  private Link search(
      ServerAddress.@Nullable Node left,
      long millis,
      long acknowledged,
      long lastSent,
      boolean hasCalled,
      BooleanSupplier abandoned)
      throws IOException {
    List<byte[]> kept = List.copyOf(keepsakes.values());
    Link link =
        new Search(
                address,
                left,
                out -> {
                  login.accept(out);
                  new Resumption(
                          generations.getAndIncrement(),
                          keepMillis,
                          acknowledged,
                          lastSent,
                          hasCalled,
                          kept)
                      .write(out.flag(true));
                })
            .run(millis, abandoned);
    linkedNanos = System.nanoTime();
    heardNanos = linkedNanos;
    return link;
  }

  void keep(Map<Integer, byte[]> changed) {
    keepsakes.putAll(changed);
  }

  /** Hears of a message, which may be an {@code answer} to a call or a request. */
  void heard(boolean answer) {
    heardNanos = System.nanoTime();
    silentMillis = 0;
    trouble = answer ? null : trouble;
  }

  /**
   * Whether the connection has been idle so long that its receipts' folder might expire, had its
   * session ended unseen. Nothing must be sent then until a ping has found a session. Any thread
   * may ask.
   */
  boolean isStale() {
    return System.nanoTime() - heardNanos > TimeUnit.MILLISECONDS.toNanos(keepMillis / 4);
  }

  /**
   * Hears that nothing has come for some ticks, and throws if the link is to be given up.
   *
   * @param progress a number that grows while a long write gets on
   */
  void waited(Link link, int ticks, long progress) throws IOException {
    silentMillis = (ticks == 1 || progress != written ? 0 : silentMillis) + TICK_MILLIS;
    written = progress;
    if (silentMillis < (onlyReads ? FOLLOWER_SILENCE_MILLIS : LEADER_SILENCE_MILLIS)
        && link.inbox.isHealthy()) {
      suspicion = null;
      return;
    } else if (timeoutMillis > 0 && silentMillis >= timeoutMillis) {
      throw new IOException("it was silent for " + silentMillis + " ms");
    } else if (suspicion == null) {
      suspicion = new Suspicion(address, onlyReads ? Wanted.WELL : Wanted.LEADER);
    }
    for (ServerAddress.Node node : address.nodes) {
      if (!node.equals(link.node) && suspicion.isWilling(node)) {
        throw new IOException(node + " has taken its place");
      }
    }
    // A server that wakes from a pause answers on the old socket about as soon as on a new one.
    ticksSinceItAnswered =
        silentMillis >= SOCKET_SILENCE_MILLIS && suspicion.isWilling(link.node)
            ? ticksSinceItAnswered + 1
            : 0;
    if (ticksSinceItAnswered > 2) {
      throw new IOException("its socket is stuck");
    }
  }
}
