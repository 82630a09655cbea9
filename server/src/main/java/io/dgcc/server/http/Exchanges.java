package io.dgcc.server.http;

import io.dgcc.server.host.Channels;
import io.dgcc.server.host.Host;
import io.dgcc.server.host.Limit;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.timeout.IdleStateEvent;
import io.netty.util.ReferenceCountUtil;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The requests of one socket, one at a time: each is read on the event loop, answered on a worker,
 * and written out before the next is looked at. The event loop owns all fields.
 */
final class Exchanges extends ChannelInboundHandlerAdapter {
  /** The most of a body that is kept before its sender is known. A login fits in it. */
  static final int STRANGER_BYTES = 1 << 16;

  private final Host host;
  private final Routes routes;
  private final Channel channel;
  private final Deque<HttpObject> unread = new ArrayDeque<>();

  private @Nullable Caller caller;
  private ByteArrayOutputStream body = new ByteArrayOutputStream(0);
  private long bodyBytes;

  /** Whether the caller has been asked for a login, since its body is long. */
  private boolean vetted;

  /** The answer to a request whose body is being thrown away. */
  private @Nullable FullHttpResponse refusal;

  private boolean busy;
  private boolean draining;

  Exchanges(Host host, Routes routes, Channel channel) {
    this.host = host;
    this.routes = routes;
    this.channel = channel;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof HttpObject part) {
      unread.add(part);
      advance();
    } else {
      ReferenceCountUtil.release(message);
    }
  }

  /** Reading goes on during a request until more has come, so that a client's end is noticed. */
  private void advance() {
    while (!busy && !unread.isEmpty()) {
      HttpObject part = unread.remove();
      try {
        take(part);
      } finally {
        ReferenceCountUtil.release(part);
      }
    }
    channel.config().setAutoRead(unread.isEmpty());
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void take(HttpObject part) {
    if (part.decoderResult().isFailure()) {
      send(Routes.text(HttpResponseStatus.BAD_REQUEST, "This is not a valid HTTP request"), false);
    } else if (part instanceof HttpRequest request) {
      caller = new Caller(host, channel, request);
      bodyBytes = 0;
      vetted = false;
      if (fits(HttpUtil.getContentLength(request, 0L)) && HttpUtil.is100ContinueExpected(request)) {
        channel.writeAndFlush(
            new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE),
            channel.voidPromise());
      }
    } else if (part instanceof HttpContent content && caller != null) {
      bodyBytes += content.content().readableBytes();
      if (fits(bodyBytes)) {
        take(caller, content);
      }
    }
  }

  private void take(Caller from, HttpContent content) {
    if (refusal == null) {
      body.writeBytes(ByteBufUtil.getBytes(content.content()));
    }
    if (content instanceof LastHttpContent) {
      FullHttpResponse known = refusal;
      byte[] whole = body.toByteArray();
      body = new ByteArrayOutputStream(0);
      refusal = null;
      onWorker(
          () -> Optional.of(known != null ? known : routes.answer(from, whole)),
          response -> send(response.orElseThrow(), HttpUtil.isKeepAlive(from.request)));
    } else if (bodyBytes > STRANGER_BYTES && !vetted) {
      vetted = true;
      onWorker(
          () -> routes.refusalOfStranger(from),
          response -> {
            refusal = response.orElse(null);
            resume();
          });
    }
  }

  private boolean fits(long bytes) {
    int most = host.limit(Limit.MESSAGE_BYTES);
    if (bytes > most) {
      send(
          Routes.text(
              HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE,
              "A request has at most " + most + " bytes"),
          false);
    }
    return bytes <= most;
  }

  private void onWorker(
      Supplier<Optional<FullHttpResponse>> work, Consumer<Optional<FullHttpResponse>> then) {
    busy = true;
    host.workers()
        .execute(
            () -> {
              boolean done = false;
              try {
                Optional<FullHttpResponse> response = work.get();
                if (channel.isActive()) {
                  channel.eventLoop().execute(() -> then.accept(response));
                }
                done = true;
              } finally {
                if (!done) {
                  Channels.close(channel);
                }
              }
            });
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void send(FullHttpResponse response, boolean keepAlive) {
    busy = true;
    caller = null;
    HttpUtil.setKeepAlive(response, keepAlive && !draining);
    channel
        .writeAndFlush(response)
        .addListener(
            written -> {
              if (written.isSuccess() && keepAlive && !draining) {
                resume();
              } else {
                Channels.close(channel);
              }
            });
  }

  private void resume() {
    busy = false;
    advance();
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    draining |= event == Host.Event.DRAIN;
    boolean working = busy && caller != null;
    if (event instanceof IdleStateEvent ? !working : draining && !busy) {
      Channels.close(channel);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    busy = true;
    unread.forEach(ReferenceCountUtil::release);
    unread.clear();
    if (caller != null) {
      caller.leave();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    Channels.close(channel);
  }
}
