package io.dgcc.server.remote;

import io.dgcc.driver.protocol.Decoder;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Request;
import io.dgcc.driver.protocol.Response;
import io.dgcc.engine.program.Failures;
import io.dgcc.server.host.Channels;
import io.dgcc.server.host.Host;
import io.dgcc.server.startup.Login;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.TooLongFrameException;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One client's messages, on their way from the event loop to a worker. It stops reading while too
 * many wait, or while the client does not read its answers.
 */
final class Peer extends SimpleChannelInboundHandler<ByteBuf> implements Requests.Ending {
  private static final Logger LOG = LoggerFactory.getLogger(Peer.class);
  private static final Request[] KINDS = Request.values();

  /** More than the driver ever sends ahead, so that its cancellations and its leaving are seen. */
  private static final int MOST_WAITING_BYTES = 2 * Protocol.WINDOW_BYTES;

  /** What a message costs beside its bytes. */
  private static final int MESSAGE_BYTES = 64;

  /** How long the calls of a client that may come back go on without it. */
  private static final Executor AFTER_GRACE =
      CompletableFuture.delayedExecutor(300, TimeUnit.MILLISECONDS, Runnable::run);

  private record Message(Request kind, Decoder fields, int sizeBytes) {}

  private final Channel channel;
  private final Outlet outlet;
  private final Cancellations cancellations = new Cancellations();
  private final Strand strand;
  private final Calls calls;
  private final Requests requests;
  private final Queue<Message> waiting = new ConcurrentLinkedQueue<>();
  private final AtomicLong waitingBytes = new AtomicLong();
  private volatile @Nullable DbException parting;
  private volatile boolean ended;

  /** Whether the worker has stopped until some calls are answered. */
  private volatile boolean awaitsAnswers;

  /** The last number that was begun. The worker owns it. */
  private long lastBegun;

  Peer(Host host, Login login) {

    channel = login.channel();
    outlet = new Outlet(channel);
    strand = new Strand(host.workers(), this::work);
    calls = new Calls(host, outlet, cancellations, this::answersLeft, this::fail);
    requests = new Requests(host, login, outlet, cancellations, this);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
    if (ended) {
      return;
    }
    Decoder in = new Decoder(ByteBufUtil.getBytes(bytes));
    Request kind = in.constant(KINDS);
    if (kind.overtakes()) {
      overtake(kind, in.number());
      return;
    }
    Message message = new Message(kind, in, in.left());
    waiting.add(message);
    if (waitingBytes.addAndGet((long) message.sizeBytes + MESSAGE_BYTES) > MOST_WAITING_BYTES) {
      adjustReading();
    }
    strand.wake();
  }

  private void overtake(Request kind, long number) {
    switch (kind) {
      case CANCEL -> {
        cancellations.add(number);
        requests.noteCancellation();
      }
      case CANCEL_CURSOR -> requests.cursors.cancel(number);
      case ABORT -> requests.abort();
      case ACKNOWLEDGE -> {
        Continuity continuity = requests.continuity();
        if (continuity != null) {
          continuity.book.acknowledge(number);
        }
      }
      default -> outlet.send(new Encoder().begin(Response.PONG).flag(requests.isWell()));
    }
  }

  private void adjustReading() {
    channel.config().setAutoRead(channel.isWritable() && waitingBytes.get() <= MOST_WAITING_BYTES);
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    adjustReading();
    if (channel.isWritable()) {
      outlet.wake();
      calls.wake();
      strand.wake();
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event == Host.Event.DRAIN) {
      part(SqlState.CONNECTION_BROKEN.error("The server is stopping"));
    }
  }

  @Override
  public void part(DbException reason) {
    parting = reason;
    wakeUnlessStopped();
  }

  @Override
  public void hangUp(DbException reason) {
    sayFarewell(reason, Long.MAX_VALUE);
  }

  private void wakeUnlessStopped() {
    try {
      strand.wake();
    } catch (RejectedExecutionException stopped) {
      // The server has closed its connections.
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    end();
    outlet.wake();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof TooLongFrameException) {
      fail(
          SqlState.LIMIT_EXCEEDED.error(
              "A message is longer than the server's limit, message-bytes"));
    } else if (cause instanceof DbException) {
      fail(cause);
    } else {
      end();
      Channels.close(channel);
    }
  }

  private void answersLeft() {
    if (awaitsAnswers) {
      awaitsAnswers = false;
      strand.wake();
    }
  }

  /** Hangs up on something after which the two sides are out of step. Any thread may. */
  private void fail(Throwable cause) {
    if (!(cause instanceof DbException)) {
      LOG.warn("The connection {} failed", requests.connectionId(), cause);
    }
    hangUp(Failures.of(cause));
  }

  private void sayFarewell(DbException reason, long begun) {
    if (!ended) {
      outlet.sendLast(new Encoder().begin(Response.FAREWELL).failure(reason).number(begun));
      end();
    }
  }

  /** Stops what runs, and has the worker roll back. */
  private void end() {
    ended = true;
    if (requests.clerk() == null) {
      requests.abort();
    } else {
      // Were a call stopped while a later one lasted, that would be its answer for good.
      AFTER_GRACE.execute(requests::abort);
    }
    wakeUnlessStopped();
  }

  private void work() {
    try {
      while (!ended && step()) {
        // Each step does one thing.
      }
    } catch (RuntimeException | Error e) {
      fail(e);
    }
    if (ended) {
      waiting.clear();
      requests.close();
    }
  }

  /** Returns false if there is nothing to do until the strand is woken. */
  private boolean step() {
    Message message = waiting.peek();
    DbException reason = isAtDeadEnd() && message != null ? Continuity.tablesLost() : parting;
    if (reason != null) {
      awaitsAnswers = true;
      if (calls.allAnswered()) {
        sayFarewell(reason, lastBegun);
      }
      return false;
    } else if (message == null || !channel.isWritable()) {
      return false;
    } else if (message.kind == Request.CALLS) {
      if (!handIn(message)) {
        return false;
      }
    } else if (message.kind == Request.CLOSE_CURSOR) {
      requests.cursors.close(message.fields.number());
    } else if (!carryOut(message)) {
      return false;
    }
    waiting.poll();
    long before = waitingBytes.getAndAdd(-(long) message.sizeBytes - MESSAGE_BYTES);
    if (before > MOST_WAITING_BYTES) {
      channel.eventLoop().execute(this::adjustReading);
    }
    return true;
  }

  private boolean isAtDeadEnd() {
    Clerk clerk = requests.clerk();
    return clerk != null && clerk.isAtDeadEnd();
  }

  /** Returns false if the request must wait for earlier answers to leave. */
  private boolean carryOut(Message message) {
    if (requests.continuity() != null && !calls.allAnswered()) {
      awaitsAnswers = true;
      if (!calls.allAnswered()) {
        return false;
      }
    }
    begin(message.fields);
    requests.carryOut(message.kind, ++lastBegun, message.fields);
    Continuity continuity = requests.continuity();
    if (message.kind == Request.OPEN && continuity != null) {
      lastBegun = continuity.from.acknowledged();
    }
    return true;
  }

  private void begin(Decoder in) {
    Continuity continuity = requests.continuity();
    if (continuity != null && continuity.clerk() != null) {
      continuity.book.checkRoom(lastBegun);
    }
    if (in.number() != lastBegun + 1) {
      throw Protocol.violation("its number is out of turn");
    }
  }

  /** Returns false if some of the message's calls must wait for room. */
  private boolean handIn(Message message) {
    Decoder in = message.fields;
    if (in.left() == message.sizeBytes) {
      begin(in);
    }
    Clerk clerk = requests.clerk();
    while (in.left() > 0 && !ended) {
      if (!calls.hasRoom()) {
        awaitsAnswers = true;
        if (!calls.hasRoom()) {
          return false;
        }
      }
      calls.submit(requests.backend(), clerk, ++lastBegun, in);
    }
    return true;
  }
}
