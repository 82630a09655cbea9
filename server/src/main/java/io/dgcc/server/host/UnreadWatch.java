package io.dgcc.server.host;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundBuffer;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Closes a connection that is past its limit of unread answers, and takes none of them for long.
 */
final class UnreadWatch extends ChannelInboundHandlerAdapter {
  private final long limitMillis;
  private @Nullable Future<?> timer;

  UnreadWatch(long limitMillis) {
    this.limitMillis = limitMillis;
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    stop();
    if (!context.channel().isWritable()) {
      watch(context);
    }
    context.fireChannelWritabilityChanged();
  }

  private void watch(ChannelHandlerContext context) {
    long before = unsentBytes(context.channel());
    timer =
        context
            .executor()
            .schedule(() -> check(context, before), limitMillis, TimeUnit.MILLISECONDS);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows a close.
  private void check(ChannelHandlerContext context, long before) {
    if (unsentBytes(context.channel()) == before) {
      context.close();
    } else {
      watch(context);
    }
  }

  /**
   * Netty counts a buffer as pending until all of it has left, which a slow reader may take long
   * for.
   */
  private static long unsentBytes(Channel channel) {
    ChannelOutboundBuffer buffer = channel.unsafe().outboundBuffer();
    return buffer == null ? 0 : buffer.totalPendingWriteBytes() - buffer.currentProgress();
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext context) {
    stop();
  }

  private void stop() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }
}
