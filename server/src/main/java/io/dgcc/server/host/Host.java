package io.dgcc.server.host;

import com.google.common.collect.ImmutableList;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dgcc.engine.call.Threads;
import io.dgcc.session.Database;
import io.dgcc.session.login.Verifier;
import io.dgcc.storage.error.SqlState;
import io.netty.channel.Channel;
import io.netty.channel.WriteBufferWaterMark;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One running server, as its protocols see it. Any thread may use it. */
public final class Host {
  /** What a pipeline is told as a user event. */
  public enum Event {
    /** The server stops: finish what is running, begin nothing new, and close. */
    DRAIN
  }

  private static final int CLOSING_SECONDS = 10;

  private final Supplier<Database> database;
  private final Map<Limit, Integer> limits;
  private final @Nullable Tls tls;
  private final boolean requiresTls;
  private final Logins logins;
  private final Cancels cancels = new Cancels();
  private final AtomicLong largeBytes = new AtomicLong();
  private final ExecutorService workers = new Threads().pool("server-worker");

  // This object's monitor guards these.
  private final Set<Channel> pending = new LinkedHashSet<>();
  private final Set<Channel> admitted = new HashSet<>();
  private boolean draining;

  public Host(
      Supplier<Database> database,
      Function<String, @Nullable Verifier> users,
      Map<Limit, Integer> limits,
      @Nullable Tls tls,
      boolean requiresTls) {
    this.database = database;
    this.limits = Map.copyOf(limits);
    this.tls = tls;
    this.requiresTls = requiresTls;
    logins = new Logins(users, limit(Limit.FAILED_LOGINS), limit(Limit.LOCKOUT_MILLIS));
  }

  /** The database to connect to now. A node of a cluster throws while it has none. */
  public Database database() {
    return database.get();
  }

  public int limit(Limit limit) {
    return limits.getOrDefault(limit, limit.usual());
  }

  public Logins logins() {
    return logins;
  }

  public Cancels cancels() {
    return cancels;
  }

  public @Nullable Tls tls() {
    return tls;
  }

  /** Whether a client must use TLS, as it must if the server listens beyond loopback. */
  public boolean requiresTls() {
    return requiresTls;
  }

  /**
   * Threads for what may block. There are as many as there are tasks, since one task may wait for
   * another's keys; so a connection must have at most one or two at a time.
   */
  public Executor workers() {
    return workers;
  }

  /** Takes a new connection, which is closed unless it is {@link #admit admitted} in time. */
  public void arrive(Channel channel) {
    int unread = limit(Limit.UNREAD_BYTES);
    channel.config().setWriteBufferWaterMark(new WriteBufferWaterMark((unread + 1) / 2, unread));
    channel.pipeline().addFirst(new UnreadWatch(limit(Limit.UNREAD_MILLIS)));
    Channel unwanted = null;
    synchronized (this) {
      pending.add(channel);
      if (draining || pending.size() > limit(Limit.PENDING_LOGINS)) {
        unwanted = draining ? channel : pending.iterator().next();
        pending.remove(unwanted);
      }
    }
    Future<?> timer =
        channel
            .eventLoop()
            .schedule(
                () -> closeIfPending(channel), limit(Limit.LOGIN_MILLIS), TimeUnit.MILLISECONDS);
    Channels.onClose(
        channel,
        () -> {
          timer.cancel(false);
          leave(channel);
        });
    if (unwanted != null) {
      Channels.close(unwanted);
    }
  }

  private void closeIfPending(Channel channel) {
    synchronized (this) {
      if (!pending.remove(channel)) {
        return;
      }
    }
    Channels.close(channel);
  }

  /** Counts a connection that has logged in, or throws 53300. Asking again does nothing. */
  public synchronized void admit(Channel channel) {
    if (admitted.contains(channel)) {
      return;
    } else if (admitted.size() >= limit(Limit.CONNECTIONS)) {
      throw SqlState.TOO_MANY_CONNECTIONS.error(
          "The server has its limit of " + admitted.size() + " connections");
    } else if (!pending.remove(channel)) {
      throw SqlState.CONNECTION_CLOSED.error("The connection was closed before it had logged in");
    }
    admitted.add(channel);
  }

  private synchronized void leave(Channel channel) {
    pending.remove(channel);
    admitted.remove(channel);
    notifyAll();
  }

  /**
   * Counts more or fewer bytes of large messages, and returns whether they are within their limit.
   */
  public boolean holdLargeMessages(long moreBytes) {
    return largeBytes.addAndGet(moreBytes)
        <= Math.max(limit(Limit.LARGE_MESSAGES_BYTES), limit(Limit.MESSAGE_BYTES));
  }

  /** How many connections have logged in and are open. */
  public synchronized int connections() {
    return admitted.size();
  }

  /** Lets the connections finish for a while, and then closes those that are left. */
  public void drain() {
    List<Channel> strangers;
    synchronized (this) {
      draining = true;
      strangers = ImmutableList.copyOf(pending);
      pending.clear();
    }
    strangers.forEach(Channels::close);
    open().forEach(channel -> channel.pipeline().fireUserEventTriggered(Event.DRAIN));
    awaitNone();
    open().forEach(Channels::close);
  }

  private synchronized List<Channel> open() {
    return ImmutableList.copyOf(admitted);
  }

  private synchronized void awaitNone() {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(limit(Limit.DRAIN_MILLIS));
    try {
      while (!admitted.isEmpty() && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Waits for the workers, which roll back what the closed connections left open. */
  public void close() {
    workers.shutdown();
    if (!Uninterruptibles.awaitTerminationUninterruptibly(
        workers, CLOSING_SECONDS, TimeUnit.SECONDS)) {
      LoggerFactory.getLogger(Host.class).warn("The server stops while a statement still runs");
    }
  }
}
