package io.dgcc.server.http;

import io.dgcc.server.host.Host;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.timeout.IdleStateHandler;
import java.util.concurrent.TimeUnit;

/** Serves HTTP: Avatica's two protocols, a health check and the monitoring figures. */
public final class HttpPort implements AutoCloseable {
  /** How long a socket may be silent, between requests or in the middle of one. */
  private static final long IDLE_SECONDS = 60;

  private final Host host;
  private final Connections connections;
  private final Routes routes;

  public HttpPort(Host host) {
    this.host = host;
    this.connections = new Connections(host);
    this.routes = new Routes(host, connections);
  }

  /** Adds the protocol's handlers to the end of a new connection's pipeline, on its event loop. */
  public void serve(Channel channel) {
    channel
        .pipeline()
        .addLast(
            new IdleStateHandler(true, 0, 0, IDLE_SECONDS, TimeUnit.SECONDS),
            new HttpServerCodec(),
            new Exchanges(host, routes, channel));
  }

  /** Closes Avatica's connections, which rolls back what they left open. */
  @Override
  public void close() {
    connections.close();
  }
}
