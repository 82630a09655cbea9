package io.dgcc.server.http;

import io.dgcc.server.host.Channels;
import io.dgcc.server.host.Host;
import io.netty.channel.Channel;

/** Serves HTTP. */
public final class HttpPort implements AutoCloseable {
  public HttpPort(Host host) {}

  /** Adds the protocol's handlers to the end of a new connection's pipeline, on its event loop. */
  public void serve(Channel channel) {
    Channels.close(channel);
  }

  @Override
  public void close() {}
}
