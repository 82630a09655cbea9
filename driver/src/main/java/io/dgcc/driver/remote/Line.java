package io.dgcc.driver.remote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.backend.Submitter;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Request;
import io.dgcc.driver.protocol.SessionState;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A connection to a server, from the login until it is closed or lost. Any thread may use it. */
final class Line implements Outbox.Watcher {
  /** How long a server may take to say why it hangs up, or to fail the calls of an abort. */
  private static final int LAST_WORDS_MILLIS = 1_000;

  final Outbox outbox;
  private final String url;

  /** The socket below TLS, since closing that never blocks. */
  private final Socket socket;

  private final Unanswered unanswered = new Unanswered();
  private final Inbox inbox;
  private final AtomicLong pings = new AtomicLong();
  private volatile int timeoutMillis;

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition progress = lock.newCondition();
  private boolean reading;

  Line(String url, Socket socket, Socket loggedIn, Consumer<SessionState> states)
      throws IOException {
    this.url = url;
    this.socket = socket;
    inbox = new Inbox(loggedIn.getInputStream(), unanswered, states);
    outbox = new Outbox(loggedIn.getOutputStream(), unanswered, this);
  }

  /** Sends a request that commits nothing, and returns its reply or throws its failure. */
  @CanIgnoreReturnValue
  Reply ask(Request kind, Consumer<Encoder> fields) {
    return ask(kind, fields, new Reply(() -> false));
  }

  @CanIgnoreReturnValue
  Reply ask(Request kind, Consumer<Encoder> fields, Reply reply) {
    outbox.request(kind, fields, reply);
    await(reply::isDone);
    return reply.checked();
  }

  void submit(
      QualifiedName procedure,
      @Nullable Object[] arguments,
      boolean ofOneClass,
      boolean commits,
      Submitter submitter) {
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
    long own = pings.incrementAndGet();
    outbox.tell(Request.PING, Protocol.NONE);
    await(() -> inbox.pongs() >= own || lost() != null);
    timer.cancel(false);
    return lost() == null && inbox.isHealthy();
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
    try {
      inbox.readMessage();
    } catch (SocketTimeoutException e) {
      lose("it was silent for " + timeoutMillis + " ms", e);
    } catch (EOFException e) {
      lose("the server closed it", e);
    } catch (IOException | RuntimeException | Error e) {
      // Whatever stopped in the middle of a message, the next cannot be found.
      lose(Objects.toString(e.getMessage(), e.toString()), e);
    }
    if (lost() != null) {
      close(socket);
    }
  }

  @Nullable DbException lost() {
    return unanswered.lost();
  }

  void timeoutMillis(int millis) {
    timeoutMillis = millis;
    try {
      socket.setSoTimeout(millis);
    } catch (SocketException e) {
      lose(String.valueOf(e.getMessage()), e);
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
    Background.after(LAST_WORDS_MILLIS, () -> lose(String.valueOf(cause.getMessage()), cause));
  }

  private void lose(String why, @Nullable Throwable cause) {
    end(
        new DbException(
            SqlState.CONNECTION_BROKEN.code(),
            "The connection to " + url + " was lost: " + why,
            cause));
  }

  private void end(DbException reason) {
    unanswered.lose(reason, outbox::lastSent);
    close(socket);
  }

  static void close(Socket socket) {
    try {
      socket.close();
    } catch (IOException e) {
      LoggerFactory.getLogger(Line.class).debug("A socket did not close cleanly", e);
    }
  }

  /**
   * Has the server fail what runs, so that each outcome is known, but does not wait long for that.
   */
  void abort() {
    Background.after(
        LAST_WORDS_MILLIS,
        () -> end(SqlState.CONNECTION_CLOSED.error("The connection was aborted")));
    Background.POOL.execute(() -> outbox.tell(Request.ABORT, Protocol.NONE));
  }

  /** Waits for the answers to all calls, and for the server to roll back. */
  void close() {
    try {
      ask(Request.CLOSE, none -> {});
      await(() -> unanswered.calls() == 0);
    } catch (DbException ofALostConnection) {
      // The server rolls back when it finds the client gone.
    } finally {
      end(SqlState.CONNECTION_CLOSED.error("The connection is closed"));
    }
  }
}
