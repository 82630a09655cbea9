package io.dgcc.driver.remote;

import io.dgcc.driver.backend.Submitter;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.PreparedText;
import io.dgcc.driver.protocol.Recent;
import io.dgcc.driver.protocol.Request;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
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

  private final OutputStream stream;
  private final Unanswered unanswered;
  private final Watcher watcher;

  // The lock guards these.
  private final ReentrantLock lock = new ReentrantLock();
  private final Encoder out = new Encoder();
  private final Encoder fields = new Encoder();
  private Recent.Sent<PreparedText> texts;
  private Recent.Sent<QualifiedName> procedures;
  private long lastNumber;
  private boolean inCalls;
  private boolean hasSender;
  private boolean hasCancellations;

  private volatile int mostBytes = Integer.MAX_VALUE;
  private volatile long lastSent;

  /** Ends the connection if writing does not work. */
  interface Watcher {
    /** Hears of a write that may block, until the future is cancelled. */
    Future<?> watchLongWrite();

    void writeFailed(IOException cause);
  }

  Outbox(OutputStream stream, Unanswered unanswered, Watcher watcher) {
    this.stream = stream;
    this.unanswered = unanswered;
    this.watcher = watcher;
    limit(Integer.MAX_VALUE, 1);
  }

  /** Takes the server's limits, before any thread but the opening one uses this. */
  void limit(int messageBytes, int recent) {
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
      procedures.write(fields, procedure);
      fields.flag(ofOneClass).values(arguments);
      checkSize();
      boolean alone =
          unanswered.add(
              new Unanswered.Submitted(lastNumber + 1, fields.length(), commits, submitter));
      added = true;
      lastNumber++;
      if (!inCalls || fields.length() > mostBytes - out.messageBytes()) {
        begin(Request.CALLS).number(lastNumber);
        inCalls = true;
      }
      out.append(fields).end();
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
    lastSent = lastNumber;
    Future<?> watch = out.length() > 2 * GATHERED_BYTES ? watcher.watchLongWrite() : null;
    try {
      if (out.length() > 0 && unanswered.lost() == null) {
        stream.write(out.bytes(), 0, out.length());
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
