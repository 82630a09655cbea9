package io.dgcc.driver.remote;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.backend.Submitter;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Request;
import io.dgcc.driver.protocol.SessionState;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import java.io.IOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a server, or to one node of a cluster after another, from the login until it is
 * closed or lost. Any thread may use it.
 */
final class Line implements Outbox.Watcher {
  /** How long a server may take to say why it hangs up, or to fail the calls of an abort. */
  private static final int LAST_WORDS_MILLIS = 1_000;

  /**
   * Answers past this size are acknowledged even if nothing more is asked, so that the server lets
   * go of them.
   */
  private static final int ACKNOWLEDGED_BYTES = 256 << 10;

  final Outbox outbox;
  private final Unanswered unanswered = new Unanswered();
  private final Consumer<SessionState> states;
  private final Consumer<Reply> replies = this::replied;
  private final @Nullable Failover failover;
  private final AtomicLong pongs = new AtomicLong();
  private final AtomicBoolean pinging = new AtomicBoolean();
  private volatile Link link;
  private volatile int timeoutMillis;
  private volatile boolean aborted;

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition progress = lock.newCondition();
  private boolean reading;

  // The reading thread's.
  private long unansweredMillis;
  private long acknowledgedBytes;

  /**
   * Takes over a session that has just been opened, whose reply has only the server's limits left.
   */
  Line(Link first, @Nullable Failover ifCluster, Consumer<SessionState> states) {
    this.states = states;
    link = first;
    int messageBytes = first.opened.take(Integer.class);
    int recent = Math.max(1, first.opened.take(Integer.class));
    failover = first.opened.take(Boolean.class) ? ifCluster : null;
    outbox = new Outbox(first.output, unanswered, this, messageBytes, recent, failover != null);
    adopt(first);
  }

  private void adopt(Link next) {
    link = next;
    acknowledgedBytes = 0;
    replied(next.opened);
    if (failover != null) {
      try {
        next.keepVigil(Failover.TICK_MILLIS, ticks -> waited(next, ticks));
      } catch (SocketException closed) {
        // The next read finds that out.
      }
    }
  }

  private void replied(Reply reply) {
    if (reply.state != null) {
      states.accept(reply.state);
    }
    if (failover != null) {
      failover.keep(reply.keepsakes);
    }
  }

  void send(Request kind, Consumer<Encoder> fields, Reply reply) {
    if (kind != Request.CLOSE) {
      refresh();
    }
    outbox.request(kind, fields, reply);
  }

  private void refresh() {
    if (failover != null && failover.isStale() && unanswered.isEmpty()) {
      awaitPong();
    }
  }

  private void awaitPong() {
    long own = outbox.ping();
    await(() -> pongs.get() >= own || lost() != null);
  }

  /** Sends a request that commits nothing, and returns its reply or throws its failure. */
  @CanIgnoreReturnValue
  Reply ask(Request kind, Consumer<Encoder> fields) {
    return ask(kind, fields, new Reply(() -> false));
  }

  @CanIgnoreReturnValue
  Reply ask(Request kind, Consumer<Encoder> fields, Reply reply) {
    send(kind, fields, reply);
    await(reply::isDone);
    return reply.checked();
  }

  void submit(
      QualifiedName procedure,
      @Nullable Object[] arguments,
      boolean ofOneClass,
      boolean commits,
      Submitter submitter) {
    refresh();
    unanswered.awaitRoom();
    Background.COURIER.awaitRoom();
    if (outbox.submit(procedure, arguments, ofOneClass, commits, submitter)) {
      Background.POOL.execute(() -> await(unanswered::dismissesReader));
    }
  }

  /**
   * Whether the server says in time that its database takes calls. If it is late, it is given up.
   */
  boolean ping(long millis) {
    Future<?> timer =
        Background.after(millis, () -> lose("it did not answer in " + millis + " ms", null));
    awaitPong();
    timer.cancel(false);
    return lost() == null && (failover != null || link.inbox.isHealthy());
  }

  /** Reads, or lets another thread read, until something has happened. A loss must make it so. */
  void await(BooleanSupplier happened) {
    lock.lock();
    try {
      while (!happened.getAsBoolean()) {
        if (reading) {
          progress.awaitUninterruptibly();
          continue;
        }
        reading = true;
        lock.unlock();
        try {
          read();
        } finally {
          lock.lock();
          reading = false;
          progress.signalAll();
        }
      }
    } finally {
      lock.unlock();
    }
  }

  private void read() {
    Link from = link;
    try {
      Inbox.Farewell farewell = from.inbox.readMessage(unanswered, replies);
      if (farewell == null) {
        heard(from.inbox);
      } else if (failover != null
          && (farewell.reason().is(SqlState.NOT_LEADER)
              || farewell.reason().is(SqlState.CONNECTION_BROKEN))) {
        failOver(farewell.reason());
      } else {
        unanswered.lose(
            farewell.reason(), failover == null ? farewell::lastBegun : outbox::lastSent);
      }
    } catch (SocketTimeoutException e) {
      lose("it was silent for " + timeoutMillis + " ms", e);
    } catch (IOException e) {
      failOver(from.broken(e));
    } catch (RuntimeException | Error e) {
      // Whatever stopped in the middle of a message, the next cannot be found.
      end(from.broken(e));
    }
    if (lost() != null) {
      link.close();
    }
  }

  private void heard(Inbox inbox) {
    if (inbox.wasPong()) {
      pongs.incrementAndGet();
      pinging.set(false);
    }
    if (failover == null) {
      return;
    }
    failover.heard(!inbox.wasPong());
    if (!inbox.wasPong() || unanswered.isEmpty()) {
      unansweredMillis = 0;
    }
    if (inbox.readBytes() - acknowledgedBytes > ACKNOWLEDGED_BYTES && unanswered.isEmpty()) {
      acknowledgedBytes = inbox.readBytes();
      Background.POOL.execute(() -> outbox.tell(Request.ACKNOWLEDGE, unanswered.acknowledged()));
    }
  }

  /** The reading thread writes nothing itself, since a write may block until it has read. */
  private void waited(Link on, int ticks) throws IOException {
    unansweredMillis += Failover.TICK_MILLIS;
    if (timeoutMillis > 0 && unansweredMillis >= timeoutMillis) {
      throw new SocketTimeoutException();
    } else if (pinging.compareAndSet(false, true)) {
      Background.POOL.execute(outbox::ping);
    }
    requireNonNull(failover).waited(on, ticks, outbox.slices());
  }

  /** Goes on with another session, if the connection can and one is found in time. */
  private void failOver(DbException reason) {
    if (failover == null || aborted || lost() != null || unanswered.isOnlyClosing()) {
      end(reason);
      return;
    }
    link.close();
    outbox.detach();
    Stopwatch watch = Stopwatch.createStarted();
    BooleanSupplier abandoned =
        () ->
            lost() != null
                || (timeoutMillis > 0
                    && unansweredMillis + watch.elapsed().toMillis() >= timeoutMillis);
    try {
      Link next = failover.next(link, unanswered, outbox.lastSent(), abandoned);
      unanswered.restart();
      adopt(next);
      Background.POOL.execute(
          () -> outbox.sendAgain(next.output, () -> !next.socket.isClosed(), pongs::get));
    } catch (IOException | RuntimeException | Error e) {
      end(
          new DbException(
              SqlState.CONNECTION_BROKEN.code(),
              reason.getMessage() + ", and it could not fail over: " + e.getMessage(),
              e));
    }
  }

  @Nullable DbException lost() {
    return unanswered.lost();
  }

  void timeoutMillis(int millis) {
    timeoutMillis = millis;
    try {
      link.socket.setSoTimeout(failover == null ? millis : Failover.TICK_MILLIS);
    } catch (SocketException e) {
      writeFailed(e);
    }
  }

  int timeoutMillis() {
    return timeoutMillis;
  }

  @Override
  public Future<?> watchLongWrite() {
    int millis = timeoutMillis;
    return Background.after(
        millis, () -> lose("it did not take a request in " + millis + " ms", null));
  }

  /** A reader, if there is one, may yet learn more of why. */
  @Override
  public void writeFailed(IOException cause) {
    if (failover == null) {
      Background.after(LAST_WORDS_MILLIS, () -> lose(String.valueOf(cause.getMessage()), cause));
    }
  }

  private void lose(String why, @Nullable Throwable cause) {
    end(link.broken(why, cause));
  }

  private void end(DbException reason) {
    unanswered.lose(reason, outbox::lastSent);
    link.close();
  }

  /**
   * Has the server fail what runs, so that each outcome is known, but does not wait long for that.
   */
  void abort() {
    aborted = true;
    Background.after(
        LAST_WORDS_MILLIS,
        () -> end(SqlState.CONNECTION_CLOSED.error("The connection was aborted")));
    Background.POOL.execute(() -> outbox.tell(Request.ABORT, Protocol.NONE));
  }

  /** Waits for the answers to all calls, and for the server to roll back. */
  void close() {
    try {
      if (failover != null) {
        // Only a close that acknowledges every answer lets the cluster forget the connection.
        await(() -> unanswered.calls() == 0);
      }
      ask(Request.CLOSE, none -> {});
      await(() -> unanswered.calls() == 0);
    } catch (DbException ofALostConnection) {
      // The server rolls back when it finds the client gone.
    } finally {
      end(SqlState.CONNECTION_CLOSED.error("The connection is closed"));
    }
  }
}
