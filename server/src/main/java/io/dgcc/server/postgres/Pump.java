package io.dgcc.server.postgres;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.planner.postgres.AdvisoryLocks;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.host.Channels;
import io.dgcc.server.host.Host;
import io.dgcc.server.host.Limit;
import io.dgcc.server.message.Framer;
import io.dgcc.server.message.Inbox;
import io.dgcc.server.message.Replies;
import io.dgcc.server.report.States;
import io.dgcc.server.startup.Login;
import io.dgcc.session.Client;
import io.dgcc.session.Replication;
import io.dgcc.session.Setting;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.DecoderException;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Decides which thread has a connection's {@link Conversation}. Mostly it is the event loop, in
 * {@link Haste}. When that runs out of time the conversation goes <em>away</em> to a worker, until
 * it must wait for something, and the loop only gathers messages meanwhile. So an idle connection
 * has no thread, nor has one that waits for a batch or for the log.
 *
 * <p>The event loop owns the fields that are not volatile.
 */
final class Pump extends ChannelInboundHandlerAdapter {
  private record Open(Backend backend, Conversation conversation) {}

  private final Host host;
  private final Login login;
  private final Channel channel;
  private final AdvisoryLocks locks;
  private final Consumer<Engine> dispatch;
  private final Framer framer;
  private final Inbox arrived = new Inbox();
  private final AtomicBoolean woken = new AtomicBoolean();
  private final Runnable awake = this::awake;
  private final Runnable advance = this::advance;
  private volatile @Nullable Client client;
  private volatile @Nullable Open open;
  private long largeInInbox;
  private long largeCounted;
  private boolean away;
  private boolean pumping;
  private boolean again;
  private boolean reading = true;
  private boolean draining;
  private boolean gone;

  Pump(Host host, Login login, AdvisoryLocks locks, Consumer<Engine> dispatch) {
    this.host = host;
    this.login = login;
    this.locks = locks;
    this.dispatch = dispatch;
    channel = login.channel();
    framer = new Framer(host.limit(Limit.MESSAGE_BYTES));
  }

  @Override
  public void handlerAdded(ChannelHandlerContext context) {
    goAway(this::logIn);
  }

  private void logIn() {
    try {
      Client opened = Client.logIn(host.database(), login.user(), Map.of(Setting.READS, "current"));
      client = opened;
      Replication cluster = opened.database().replication();
      if (cluster != null) {
        Runnable unwatch = cluster.whenLost(() -> onLoop(this::drain, () -> {}));
        Channels.onClose(channel, unwatch);
      }
      Backend backend =
          new Backend(
              host,
              login,
              opened,
              locks,
              this::wake,
              () -> dispatch.accept(opened.database().engine()));
      open = new Open(backend, new Conversation(backend));
    } catch (DbException failure) {
      Replies out = new Replies();
      out.fatal(States.of(failure), String.valueOf(failure.getMessage()));
      Channels.sendLast(channel, out.take(channel.alloc()));
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    try {
      framer.read(bytes, arrived);
    } finally {
      bytes.release();
    }
    if (!countLargeMessages()) {
      framer.refuse(
          SqlState.MEMORY_LIMIT.error(
              "The server is at its limit " + Limit.LARGE_MESSAGES_BYTES + "; try again later"),
          arrived);
    }
  }

  /** Returns false if this connection has taken more than the server has left. */
  @CanIgnoreReturnValue
  private boolean countLargeMessages() {
    long more =
        (gone ? 0 : framer.largeBytes() + arrived.largeBytes() + largeInInbox) - largeCounted;
    largeCounted += more;
    return more == 0 || host.holdLargeMessages(more) || more < 0;
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    pump();
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (channel.isWritable()) {
      wake();
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event == Host.Event.DRAIN) {
      drain();
    }
  }

  private void drain() {
    draining = true;
    pump();
  }

  /** Has the conversation look again at what it waits for. Any thread may ask. */
  private void wake() {
    if (channel.eventLoop().inEventLoop() && pumping) {
      again = true;
    } else if (woken.compareAndSet(false, true)) {
      onLoop(awake, () -> {});
    }
  }

  private void onLoop(Runnable task, Runnable ifStopped) {
    try {
      channel.eventLoop().execute(task);
    } catch (RejectedExecutionException stopped) {
      ifStopped.run();
    }
  }

  private void awake() {
    woken.set(false);
    pump();
  }

  private void pump() {
    Open known = open;
    if (gone || pumping) {
      again = true;
      return;
    } else if (!away && known != null) {
      arrived.moveTo(known.backend.inbox);
      if (draining) {
        known.conversation.drain();
      }
      boolean done = advanceInHaste();
      largeInInbox = known.backend.inbox.largeBytes();
      countLargeMessages();
      if (!done) {
        goAway(advance);
      }
    }
    read(!(away || known == null ? arrived : known.backend.inbox).isFull());
  }

  private boolean advanceInHaste() {
    pumping = true;
    try {
      do {
        again = false;
        if (!Haste.attempt(advance)) {
          return false;
        }
      } while (again && !gone);
    } catch (RuntimeException | Error failure) {
      breakOff(failure);
    } finally {
      pumping = false;
    }
    return true;
  }

  private void advance() {
    Open known = open;
    if (known != null) {
      known.conversation.advance();
    }
  }

  private void read(boolean wanted) {
    if (reading != wanted) {
      reading = wanted;
      channel.config().setAutoRead(wanted);
    }
  }

  /**
   * A worker's writes are tasks of the loop, so they leave before anything that follows its return.
   */
  private void goAway(Runnable work) {
    away = true;
    host.workers()
        .execute(
            () -> {
              try {
                work.run();
              } catch (RuntimeException | Error failure) {
                breakOff(failure);
              } finally {
                onLoop(this::comeBack, this::release);
              }
            });
  }

  private void comeBack() {
    away = false;
    if (gone) {
      host.workers().execute(this::release);
    } else {
      pump();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    gone = true;
    countLargeMessages();
    Client known = client;
    if (known != null) {
      known.abort();
    }
    if (!away) {
      host.workers().execute(this::release);
    }
  }

  /** Rolls back, which waits for the connection's calls. */
  private void release() {
    Client known = client;
    Open parts = open;
    try {
      if (known != null) {
        known.abort();
        known.close();
      }
    } finally {
      if (parts != null) {
        parts.backend.close();
      }
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    breakOff(cause);
  }

  private void breakOff(Throwable cause) {
    Channels.close(channel);
    if (!(cause instanceof IOException || cause instanceof DecoderException)) {
      LoggerFactory.getLogger(Pump.class)
          .error("A connection was closed after an internal error", cause);
    }
  }
}
