package io.dgcc.driver.remote;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.backend.Submitter;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.PreparedText;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Recent;
import io.dgcc.driver.protocol.Request;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Numbers a connection's messages and writes them. A request leaves at once. So does a submitted
 * call when no other is unanswered; otherwise calls gather for a moment, to share a message and a
 * write.
 */
final class Outbox {
  private static final int GATHERED_BYTES = 16 << 10;
  private static final long GATHER_NANOS = 100_000;

  /**
   * With so many calls unanswered the server has work at hand, and the next may gather for longer.
   */
  private static final int BUSY_CALLS = 1_024;

  private static final long BUSY_GATHER_NANOS = 1_000_000;

  /** Room for a message's kind and number. */
  private static final int HEAD_BYTES = 11;

  /** The most that one write takes, so that a long one can be seen to get on. */
  private static final int SLICE_BYTES = 64 << 10;

  private final boolean resumes;
  private final int mostBytes;

  private final AtomicLong slices = new AtomicLong();

  /** Null while the connection is between servers. */
  private final AtomicReference<@Nullable OutputStream> stream = new AtomicReference<>();

  private final Unanswered unanswered;
  private final Watcher watcher;

  // The lock guards these.
  private final ReentrantLock lock = new ReentrantLock();
  private final Encoder out = new Encoder();
  private final Encoder fields = new Encoder();
  private final Recent.Sent<PreparedText> texts;
  private final Recent.Sent<QualifiedName> procedures;
  private long lastNumber = 1;
  private long acknowledged;
  private long pings;
  private boolean inCalls;
  private boolean hasSender;
  private boolean hasCancellations;

  private volatile long lastSent = 1;

  /** Ends the connection if writing does not work. */
  interface Watcher {
    /** Hears of a write that may block, until the future is cancelled. */
    Future<?> watchLongWrite();

    void writeFailed(IOException cause);
  }

  /** Makes one for a session that has been opened, with the server's limits. */
  Outbox(
      OutputStream first,
      Unanswered unanswered,
      Watcher watcher,
      int messageBytes,
      int recent,
      boolean resumes) {
    stream.set(first);
    this.unanswered = unanswered;
    this.watcher = watcher;
    this.resumes = resumes;
    mostBytes = messageBytes;
    texts = new Recent.Sent<>(new HashMap<>(), recent, (to, text) -> text.write(to));
    procedures = new Recent.Sent<>(new HashMap<>(), recent, Encoder::name);
  }

  int mostBytes() {
    return mostBytes;
  }

  /** The last number of which any byte may have left. */
  long lastSent() {
    return lastSent;
  }

  /** A number that grows while a long write gets on. */
  long slices() {
    return slices.get();
  }

  /** Has nothing leave until {@link #sendAgain}. The old socket has been closed. */
  void detach() {
    stream.set(null);
  }

  /**
   * Sends all that is unanswered to a new session, and all that follows, unless that session has
   * been lost in its turn. Another thread must be reading.
   */
  void sendAgain(OutputStream next, BooleanSupplier isCurrent, LongSupplier pongs) {
    lock.lock();
    try {
      if (!isCurrent.getAsBoolean()) {
        return;
      }
      stream.set(next);
      // The reader closes and then detaches, so one of the two sees the other.
      if (!isCurrent.getAsBoolean()) {
        detach();
        return;
      }
      out.clear();
      inCalls = false;
      texts.forget();
      procedures.forget();
      for (long ping = pongs.getAsLong(); ping < pings; ping++) {
        begin(Request.PING).number(Protocol.NONE).end();
      }
      ArrayDeque<Unanswered.Submitted> calls = new ArrayDeque<>(unanswered.submitted());
      for (Reply reply : unanswered.requests()) {
        writeAgain(calls, reply.number);
        if (reply.cancelled) {
          begin(Request.CANCEL).number(reply.number).end();
        }
        reply.fields.accept(begin(reply.kind).number(reply.number));
        out.end();
      }
      writeAgain(calls, Long.MAX_VALUE);
      hasCancellations = true;
      flush();
    } finally {
      lock.unlock();
    }
  }

  private void writeAgain(ArrayDeque<Unanswered.Submitted> calls, long before) {
    while (!calls.isEmpty() && calls.element().number < before) {
      Unanswered.Submitted call = calls.remove();
      Unanswered.Invocation asked = requireNonNull(call.invocation);
      writeCall(asked.procedure(), asked.arguments(), asked.ofOneClass());
      appendCall(call.number);
      fields.clear();
    }
  }

  private void writeCall(
      QualifiedName procedure, @Nullable Object[] arguments, boolean ofOneClass) {
    procedures.write(fields, procedure);
    fields.flag(ofOneClass).values(arguments);
  }

  private void appendCall(long number) {
    if (!inCalls || fields.length() > Math.min(mostBytes, SLICE_BYTES) - out.messageBytes()) {
      begin(Request.CALLS).number(number);
      inCalls = true;
    }
    out.append(fields).end();
  }

  /** Writes a prepared text, as a field of the request that is being written. */
  void writeText(Encoder to, PreparedText text) {
    assert lock.isHeldByCurrentThread();
    to.flag(text.isKept());
    if (text.isKept()) {
      texts.write(to, text);
    } else {
      text.write(to);
    }
  }

  void request(Request kind, Consumer<Encoder> writer, Reply reply) {
    lock.lock();
    boolean added = false;
    try {
      writer.accept(fields);
      checkSize();
      reply.number = lastNumber + 1;
      reply.kind = kind;
      reply.fields = writer;
      unanswered.add(reply);
      added = true;
      begin(kind).number(++lastNumber).append(fields).end();
      flush();
    } finally {
      finish(added);
    }
  }

  /** Returns whether the caller must start a reader. */
  boolean submit(
      QualifiedName procedure,
      @Nullable Object[] arguments,
      boolean ofOneClass,
      boolean commits,
      Submitter submitter) {
    lock.lock();
    boolean added = false;
    try {
      writeCall(procedure, arguments, ofOneClass);
      checkSize();
      boolean alone =
          unanswered.add(
              new Unanswered.Submitted(
                  lastNumber + 1,
                  fields.length(),
                  commits,
                  submitter,
                  resumes ? new Unanswered.Invocation(procedure, arguments, ofOneClass) : null));
      added = true;
      appendCall(++lastNumber);
      if (alone || out.length() >= GATHERED_BYTES) {
        flush();
      } else {
        sendSoon();
      }
      return alone;
    } finally {
      finish(added);
    }
  }

  private void checkSize() {
    if (fields.length() > mostBytes - HEAD_BYTES) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "The request has "
              + fields.length()
              + " bytes, and the server's limit, message-bytes, is "
              + mostBytes);
    }
  }

  private void finish(boolean added) {
    if (!added) {
      texts.forget();
      procedures.forget();
    }
    fields.clear();
    lock.unlock();
  }

  private Encoder begin(Request kind) {
    inCalls = false;
    // It goes ahead, so that the receipts of what follows can leave out what it covers.
    if (resumes && out.length() == 0 && acknowledged != unanswered.acknowledged()) {
      acknowledged = unanswered.acknowledged();
      out.begin(Request.ACKNOWLEDGE).number(acknowledged).end();
    }
    return out.begin(kind);
  }

  /** Sends a message that has one number and no reply. */
  void tell(Request kind, long number) {
    lock.lock();
    try {
      begin(kind).number(number).end();
      flush();
    } finally {
      lock.unlock();
    }
  }

  /** Sends a ping, and returns how many have been sent. */
  @CanIgnoreReturnValue
  long ping() {
    lock.lock();
    try {
      tell(Request.PING, Protocol.NONE);
      return ++pings;
    } finally {
      lock.unlock();
    }
  }

  void noteCancellation() {
    lock.lock();
    try {
      hasCancellations = true;
      sendSoon();
    } finally {
      lock.unlock();
    }
  }

  private void sendSoon() {
    if (!hasSender) {
      Background.POOL.execute(this::sendWhileAnyGather);
      hasSender = true;
    }
  }

  private void sendWhileAnyGather() {
    for (boolean more = true; more; ) {
      LockSupport.parkNanos(unanswered.calls() < BUSY_CALLS ? GATHER_NANOS : BUSY_GATHER_NANOS);
      lock.lock();
      try {
        more = out.length() > 0 || hasCancellations;
        hasSender = more;
        flush();
      } finally {
        lock.unlock();
      }
    }
  }

  private void flush() {
    if (hasCancellations) {
      hasCancellations = false;
      unanswered.newlyUnwanted().forEach(number -> begin(Request.CANCEL).number(number).end());
    }
    // A loss that has not seen this number is seen here, and then nothing leaves.
    OutputStream to = stream.get();
    lastSent = to == null ? lastSent : lastNumber;
    Future<?> watch = out.length() > 2 * GATHERED_BYTES ? watcher.watchLongWrite() : null;
    try {
      for (int done = 0;
          done < out.length() && to != null && unanswered.lost() == null;
          done += SLICE_BYTES) {
        if (done > 0) {
          slices.incrementAndGet();
        }
        to.write(out.bytes(), done, Math.min(SLICE_BYTES, out.length() - done));
      }
    } catch (IOException e) {
      watcher.writeFailed(e);
    } finally {
      if (watch != null) {
        watch.cancel(false);
      }
      out.clear();
      inCalls = false;
    }
  }
}
