package io.dgcc.server.host;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Steps on a channel that nobody waits for. One that fails has closed the channel. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Channels {
  private static final int LINGER_SECONDS = 5;

  private Channels() {}

  public static void send(Channel channel, ByteBuf bytes) {
    channel.writeAndFlush(bytes, channel.voidPromise());
  }

  /**
   * Closes the channel once these last bytes have left, or soon if the client does not take them.
   */
  public static void sendLast(Channel channel, ByteBuf bytes) {
    channel.writeAndFlush(bytes).addListener(ChannelFutureListener.CLOSE);
    Future<?> timer =
        channel.eventLoop().schedule(() -> close(channel), LINGER_SECONDS, TimeUnit.SECONDS);
    onClose(channel, () -> timer.cancel(false));
  }

  public static void close(Channel channel) {
    channel.close();
  }

  public static void onClose(Channel channel, Runnable action) {
    channel.closeFuture().addListener(closed -> action.run());
  }

  public static InetAddress peer(Channel channel) {
    return ((InetSocketAddress) channel.remoteAddress()).getAddress();
  }
}
