package io.dgcc.server.remote;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import io.dgcc.driver.local.LocalBackend;
import io.dgcc.driver.local.LocalProcedure;
import io.dgcc.driver.protocol.Decoder;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Layouts;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Recent;
import io.dgcc.driver.protocol.Response;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Receipt;
import io.dgcc.engine.call.Recipient;
import io.dgcc.engine.call.Ticket;
import io.dgcc.engine.program.Outcome;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.Rows;
import io.dgcc.server.host.Host;
import io.dgcc.server.host.Limit;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection's submitted calls, from when they are handed to the engine until their answers have
 * been written, in order.
 */
final class Calls {
  /** The calls that may be in the engine before anything is known of their answers' size. */
  private static final int FIRST_WINDOW = 256;

  private static final int LEAST_WINDOW = 16;

  /** Any session takes so many without waiting. The client's others stand ready here. */
  private static final int LARGEST_WINDOW = 8_192;

  /** A procedure that the client has named. It need not exist. */
  private static final class Named {
    final QualifiedName name;
    @Nullable LocalProcedure runner;

    Named(Decoder in) {
      name = in.name();
    }
  }

  private final Outlet outlet;
  private final Cancellations cancellations;
  private final Runnable answersLeft;
  private final Consumer<Throwable> failed;
  private final int unreadBytes;
  private final Strand strand;
  private final Queue<Pending> pending = new ConcurrentLinkedQueue<>();

  // The worker that hands in owns these.
  private final Recent.Received<Named> procedures;
  private long submitted;
  private long submittedBytes;

  // The worker that answers writes these.
  private final Encoder out = new Encoder();
  private final Layouts.Writer layouts = new Layouts.Writer();
  private volatile long answered;
  private volatile long answeredBytes;

  /** As many calls as have answers of about the size that a client may leave unread. */
  private volatile int window = FIRST_WINDOW;

  Calls(
      Host host,
      Outlet outlet,
      Cancellations cancellations,
      Runnable answersLeft,
      Consumer<Throwable> failed) {
    this.outlet = outlet;
    this.cancellations = cancellations;
    this.answersLeft = answersLeft;
    this.failed = failed;
    unreadBytes = host.limit(Limit.UNREAD_BYTES);
    strand = new Strand(host.workers(), this::answer);
    procedures = new Recent.Received<>(Requests.recentLimit(host), Named::new);
  }

  /** While there is, the engine takes a call without waiting. */
  boolean hasRoom() {
    return submitted - answered < window && submittedBytes - answeredBytes < Protocol.WINDOW_BYTES;
  }

  boolean allAnswered() {
    return submitted == answered;
  }

  /** Reads one call, and hands it in. */
  void submit(LocalBackend backend, @Nullable Clerk clerk, long number, Decoder in) {
    int before = in.left();
    Named procedure = procedures.read(in);
    boolean ofOneClass = in.flag();
    @Nullable Object[] arguments = in.values();
    Pending call = new Pending(number, before - in.left(), clerk);
    submitted++;
    submittedBytes += call.sizeBytes;
    pending.add(call);
    Receipt earlier = clerk == null ? null : clerk.recall(number);
    if (earlier != null) {
      repeat(earlier, call, backend);
      return;
    }
    try {
      if (procedure.runner == null) {
        procedure.runner = backend.procedureAgain(procedure.name);
      }
      procedure.runner.handIn(arguments, ofOneClass, call);
    } catch (DbException e) {
      if (clerk == null) {
        call.failed(e);
      } else {
        // The refusal needs its place among the receipts.
        backend
            .client()
            .session()
            .submit(
                (catalog, given, zone) -> {
                  throw e;
                },
                arguments,
                call);
      }
    }
  }

  private static void repeat(Receipt receipt, Pending call, LocalBackend backend) {
    Call standIn = new Call(never -> {});
    receipt.answer(standIn, backend.client().catalog());
    DbException failure = standIn.failure();
    if (failure == null) {
      call.succeeded(standIn.outcome());
    } else {
      call.failed(failure);
    }
  }

  void wake() {
    strand.wake();
  }

  private void answer() {
    try {
      while (outlet.hasRoom() && sendSome()) {
        answersLeft.run();
      }
    } catch (RuntimeException | Error e) {
      failed.accept(e);
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the strand writes them.
  private boolean sendSome() {
    int count = 0;
    long callBytes = 0;
    out.clear();
    out.begin(Response.ANSWERS);
    for (Pending call;
        out.length() < Outlet.PART_BYTES && (call = pending.peek()) != null && call.answer != null;
        count++) {
      write(pending.remove());
      callBytes += call.sizeBytes;
    }
    if (count > 0) {
      window =
          Ints.constrainToRange(unreadBytes / (out.length() / count), LEAST_WINDOW, LARGEST_WINDOW);
      outlet.send(out);
      answeredBytes += callBytes;
      answered += count;
    }
    return count > 0;
  }

  private void write(Pending call) {
    out.number(call.number).flag(call.answer instanceof Outcome);
    if (!(call.answer instanceof Outcome outcome)) {
      out.failure((DbException) requireNonNull(call.answer));
      return;
    }
    List<Parameter> parameters = outcome.parameters();
    layouts.parameters(out, parameters);
    for (int i = 0; i < parameters.size(); i++) {
      if (parameters.get(i).out()) {
        out.value(outcome.output(i));
      }
    }
    List<Rows> results = outcome.results();
    out.flag(!results.isEmpty());
    if (!results.isEmpty()) {
      out.list(results, layouts::rows);
    }
  }

  private final class Pending implements Recipient, Ticket {
    final @Nullable Clerk clerk;
    final long number;
    final int sizeBytes;

    /** An outcome or a failure. */
    volatile @Nullable Object answer;

    Pending(long number, int sizeBytes, @Nullable Clerk clerk) {
      this.clerk = clerk;
      this.number = number;
      this.sizeBytes = sizeBytes;
    }

    @Override
    public void succeeded(Outcome outcome) {
      answer = outcome;
      strand.wake();
    }

    @Override
    public void failed(DbException failure) {
      answer = failure;
      strand.wake();
    }

    @Override
    public boolean wantsNoAnswer() {
      return cancellations.has(number);
    }

    @Override
    public @Nullable Ticket ticket() {
      return clerk == null ? null : this;
    }

    @Override
    public void ended(Call call, boolean lasts) {
      requireNonNull(clerk).note(number, call, lasts);
    }
  }
}
