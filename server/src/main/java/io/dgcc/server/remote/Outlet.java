package io.dgcc.server.remote;

import io.dgcc.driver.protocol.Encoder;
import io.dgcc.server.host.Channels;
import io.dgcc.storage.error.SqlState;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.util.function.BooleanSupplier;

/** Writes whole messages to a client, from any thread. */
final class Outlet {
  /** The size past which a message is sent, and another begun. */
  static final int PART_BYTES = 64 << 10;

  private final Channel channel;
  private volatile BooleanSupplier mute = () -> false;

  Outlet(Channel channel) {
    this.channel = channel;
  }

  /** Whether the client has read enough of what it was sent. */
  boolean hasRoom() {
    return channel.isWritable();
  }

  /** Ends the encoder's message, sends it and clears the encoder. */
  void send(Encoder message) {
    if (mute.getAsBoolean()) {
      message.clear();
    } else {
      Channels.send(channel, take(message));
    }
  }

  /** Has nothing but the last message leave once this holds. */
  void muteWhen(BooleanSupplier condition) {
    mute = condition;
  }

  void sendLast(Encoder message) {
    Channels.sendLast(channel, take(message));
  }

  private ByteBuf take(Encoder message) {
    message.end();
    ByteBuf bytes =
        channel.alloc().ioBuffer(message.length()).writeBytes(message.bytes(), 0, message.length());
    message.clear();
    return bytes;
  }

  /** Waits on a worker until there is room, or throws once the client is gone. */
  synchronized void awaitRoom() {
    try {
      while (channel.isActive() && !hasRoom()) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      Channels.close(channel);
    }
    if (!channel.isActive()) {
      throw SqlState.CONNECTION_BROKEN.error("The client is gone");
    }
  }

  synchronized void wake() {
    notifyAll();
  }
}
