package io.dgcc.server.host;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** Steps on a channel that nobody waits for. One that fails has closed the channel. */
@SuppressWarnings("FutureReturnValueIgnored")
public final class Channels {
  private Channels() {}

  public static void send(Channel channel, ByteBuf bytes) {
    channel.writeAndFlush(bytes, channel.voidPromise());
  }

  /** Closes the channel once these last bytes have left. */
  public static void sendLast(Channel channel, ByteBuf bytes) {
    channel.writeAndFlush(bytes).addListener(ChannelFutureListener.CLOSE);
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
