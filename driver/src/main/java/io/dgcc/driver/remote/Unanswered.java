package io.dgcc.driver.remote;

import io.dgcc.driver.backend.Submitter;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Request;
import io.dgcc.engine.call.Courier;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a connection has asked and the server has not answered, each kind in the order of its
 * numbers. It holds submitters back while that is too much, and fails it all if the connection is
 * lost.
 */
final class Unanswered {
  /** A submitted call, which {@code commits} unless it is in a transaction. */
  static final class Submitted {
    final long number;
    final int sizeBytes;
    final boolean commits;
    final Submitter submitter;

    /** What is needed to send it again, if the connection may fail over. */
    final @Nullable Invocation invocation;

    boolean cancelSent;

    Submitted(
        long number,
        int sizeBytes,
        boolean commits,
        Submitter submitter,
        @Nullable Invocation invocation) {
      this.invocation = invocation;
      this.number = number;
      this.sizeBytes = sizeBytes;
      this.commits = commits;
      this.submitter = submitter;
    }
  }

  /** What a call asks for. Nobody changes its arguments. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Invocation(QualifiedName procedure, @Nullable Object[] arguments, boolean ofOneClass) {}

  /** What came back for a call. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Answer(
      long number,
      @Nullable DbException failure,
      List<Parameter> parameters,
      @Nullable Object[] outputs,
      List<Rows> results) {
    Answer(long number, DbException failure) {
      this(number, failure, List.of(), new Object[0], List.of());
    }
  }

  private record Delivery(List<Submitter> submitters, List<Answer> answers)
      implements Courier.Delivery {
    @Override
    public int size() {
      return answers.size();
    }

    @Override
    public void deliver(int place) {
      Answer answer = answers.get(place);
      if (answer.failure == null) {
        submitters.get(place).succeeded(answer.parameters, answer.outputs, answer.results);
      } else {
        submitters.get(place).failed(answer.failure);
      }
    }
  }

  // This object's monitor guards the changes of these.
  private final ArrayDeque<Reply> requests = new ArrayDeque<>(2);
  private final ArrayDeque<Submitted> calls = new ArrayDeque<>(2);
  private long callBytes;
  private boolean hasReader;
  private boolean hasCalled;
  private volatile long acknowledged = 1;
  private volatile boolean full;
  private volatile @Nullable DbException lost;

  /** Why the connection has ended, if it has. */
  @Nullable DbException lost() {
    return lost;
  }

  /** The number that was answered last. A session that can be resumed answers in their order. */
  long acknowledged() {
    return acknowledged;
  }

  /** Whether that was a call. */
  synchronized boolean hasCalled() {
    return hasCalled;
  }

  synchronized boolean isEmpty() {
    return requests.isEmpty() && calls.isEmpty();
  }

  /** Whether a request to close is all that is left. */
  synchronized boolean isOnlyClosing() {
    return calls.isEmpty() && requests.size() == 1 && requests.element().kind == Request.CLOSE;
  }

  /** Forgets the parts of replies, and which calls the server was told are unwanted. */
  synchronized void restart() {
    requests.forEach(Reply::restart);
    calls.forEach(call -> call.cancelSent = false);
  }

  synchronized List<Reply> requests() {
    return List.copyOf(requests);
  }

  synchronized List<Submitted> submitted() {
    return List.copyOf(calls);
  }

  private void checkNotLost() {
    DbException reason = lost;
    if (reason != null) {
      throw reason;
    }
  }

  synchronized void add(Reply request) {
    checkNotLost();
    requests.add(request);
  }

  /** Returns whether the caller must start a thread that reads until {@link #dismissesReader}. */
  synchronized boolean add(Submitted call) {
    checkNotLost();
    calls.add(call);
    callBytes += call.sizeBytes;
    if (calls.size() >= Protocol.WINDOW_CALLS || callBytes >= Protocol.WINDOW_BYTES) {
      full = true;
    }
    boolean first = !hasReader;
    hasReader = true;
    return first;
  }

  synchronized boolean dismissesReader() {
    hasReader = !calls.isEmpty();
    return !hasReader;
  }

  synchronized int calls() {
    return calls.size();
  }

  /** Waits while too many calls are unanswered. Interrupts are kept. */
  void awaitRoom() {
    if (!full) {
      return;
    }
    boolean interrupted = false;
    synchronized (this) {
      while (full) {
        try {
          wait();
        } catch (InterruptedException kept) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** The request whose reply comes next. */
  synchronized Reply oldestRequest() {
    Reply oldest = requests.peek();
    if (oldest == null) {
      throw Protocol.violation("it replies to no request");
    }
    return oldest;
  }

  synchronized void replied(@Nullable DbException failure) {
    acknowledged = oldestRequest().number;
    hasCalled = false;
    oldestRequest().end(failure);
    requests.remove();
  }

  synchronized void answered(List<Answer> answers) {
    Iterator<Submitted> oldest = calls.iterator();
    for (Answer answer : answers) {
      if (!oldest.hasNext() || oldest.next().number != answer.number) {
        throw Protocol.violation("it answers a call out of turn");
      }
    }
    List<Submitter> submitters = new ArrayList<>(answers.size());
    for (int i = 0; i < answers.size(); i++) {
      Submitted call = calls.remove();
      callBytes -= call.sizeBytes;
      submitters.add(call.submitter);
    }
    if (!answers.isEmpty()) {
      acknowledged = answers.get(answers.size() - 1).number;
      hasCalled = true;
    }
    Background.COURIER.deliver(new Delivery(submitters, answers));
    if (full
        && calls.size() <= Protocol.WINDOW_CALLS * 3 / 4
        && callBytes <= Protocol.WINDOW_BYTES * 3 / 4) {
      full = false;
      notifyAll();
    }
  }

  /** The numbers of the calls that have become unwanted since this was last asked. */
  synchronized List<Long> newlyUnwanted() {
    List<Long> numbers = new ArrayList<>();
    for (Submitted call : calls) {
      if (!call.cancelSent && call.submitter.wantsNoAnswer()) {
        call.cancelSent = true;
        numbers.add(call.number);
      }
    }
    return numbers;
  }

  /**
   * Fails everything, and all that comes later. Only the first reason counts.
   *
   * @param lastBegun gives the last number that the server may have begun
   */
  synchronized void lose(DbException reason, LongSupplier lastBegun) {
    if (lost != null) {
      return;
    }
    lost = reason;
    long begun = lastBegun.getAsLong();
    DbException unknown =
        SqlState.OUTCOME_UNKNOWN.error(
            reason.getMessage() + "; whether this was committed is not known", reason);
    // A call in a transaction shares the fate of the commit that follows it.
    long lastCommit = 0;
    for (Reply request : requests) {
      boolean commits = request.number <= begun && request.mayCommit.getAsBoolean();
      lastCommit = commits ? request.number : lastCommit;
      request.end(commits ? unknown : reason);
    }
    requests.clear();
    List<Answer> answers = new ArrayList<>();
    for (Submitted call : calls) {
      boolean commits = call.number <= begun && (call.commits || call.number < lastCommit);
      answers.add(new Answer(call.number, commits ? unknown : reason));
    }
    if (!answers.isEmpty()) {
      answered(answers);
    }
  }
}
