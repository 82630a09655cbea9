package io.dgcc.server;

import io.dgcc.engine.call.Threads;
import io.dgcc.server.host.Host;
import io.dgcc.server.host.Tls;
import io.dgcc.server.http.HttpPort;
import io.dgcc.server.postgres.PgProtocol;
import io.dgcc.server.remote.RemoteProtocol;
import io.dgcc.server.startup.Login;
import io.dgcc.server.startup.Startup;
import io.dgcc.session.Database;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Serves an open database to PostgreSQL's clients, to dgcc's driver and, if asked, over HTTP. Who
 * may log in is up to {@code CREATE USER}. Its threads do not keep the JVM alive.
 *
 * <pre>{@code
 * try (Server server = Server.start(connection, new ServerOptions().port(5432))) { ... }
 * }</pre>
 */
public final class Server implements AutoCloseable {
  private static final int BACKLOG = 4096;

  private final Host host;
  private final EventLoopGroup loops;
  private final PgProtocol postgres;
  private @Nullable Channel listener;
  private @Nullable Channel httpListener;
  private @Nullable HttpPort http;
  private boolean closed;

  private Server(Host host) {
    this.host = host;
    postgres = new PgProtocol(host);
    // The engine and its log need cores too.
    int count = Math.max(1, Runtime.getRuntime().availableProcessors() / 2);
    loops =
        new MultiThreadIoEventLoopGroup(
            count, new Threads().named("server"), NioIoHandler.newFactory());
  }

  /**
   * Starts to serve the database of an embedded connection, which should stay open meanwhile.
   *
   * @throws IOException if it cannot listen as the options say
   * @throws SQLException if the connection is not to a dgcc database in this JVM
   */
  public static Server start(Connection connection, ServerOptions options)
      throws IOException, SQLException {

    Database database = connection.unwrap(Database.class);
    return start(() -> database, options);
  }

  /** Starts to serve whichever database a node of a cluster has. It is not for applications. */
  public static Server start(Supplier<Database> database, ServerOptions options)
      throws IOException {
    Server server = prepare(database, options);
    server.accept();
    return server;
  }

  /** For dgcc's own command: takes the ports, where clients wait until {@link #accept}. */
  public static Server prepare(Supplier<Database> database, ServerOptions options)
      throws IOException {
    InetAddress address = InetAddress.getByName(options.host);
    Tls tls =
        options.certificate == null || options.key == null
            ? null
            : Tls.read(options.certificate, options.key);
    boolean requiresTls = !address.isLoopbackAddress() && !options.insecure;
    if (requiresTls && tls == null) {
      throw new IOException(
          "To listen on "
              + options.host
              + ", beyond loopback, give a certificate and key for TLS (--tls-cert, --tls-key), or accept that the network can read and change all data (--insecure-allow-plaintext)");
    }
    Server server =
        new Server(
            new Host(
                database,
                name -> database.get().users().verifier(name),
                options.limits,
                tls,
                requiresTls));
    try {
      server.listen(address, options);
      return server;
    } catch (IOException | RuntimeException e) {
      server.close();
      throw e;
    }
  }

  private void listen(InetAddress address, ServerOptions options) throws IOException {
    listener =
        bind(
            address,
            options.port,
            channel -> channel.pipeline().addLast(new Startup(host, channel, this::serve)));
    if (options.httpPort != ServerOptions.NO_PORT) {
      HttpPort port = new HttpPort(host);
      http = port;
      Tls tls = host.tls();
      httpListener =
          bind(
              address,
              options.httpPort,
              channel -> {
                if (tls != null) {
                  channel.pipeline().addFirst(tls.handler(channel, host.workers()));
                }
                port.serve(channel);
              });
    }
  }

  private void serve(Login login) {
    if (login.wantsOwnProtocol()) {
      RemoteProtocol.install(host, login);
    } else {
      postgres.serve(login);
    }
  }

  private Channel bind(InetAddress address, int port, Consumer<Channel> protocol)
      throws IOException {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channel(NioServerSocketChannel.class)
            .option(ChannelOption.SO_BACKLOG, BACKLOG)
            .option(ChannelOption.AUTO_READ, false)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    host.arrive(channel);
                    protocol.accept(channel);
                  }
                })
            .bind(address, port)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new IOException(
          "Cannot listen on port "
              + port
              + " of "
              + address.getHostAddress()
              + ": "
              + bound.cause().getMessage(),
          bound.cause());
    }
    return bound.channel();
  }

  /** Lets clients in. {@link #start} has done so already. */
  public void accept() {
    Stream.of(listener, httpListener)
        .filter(Objects::nonNull)
        .forEach(channel -> channel.config().setAutoRead(true));
  }

  /** The port for PostgreSQL's clients and dgcc's driver. */
  public int port() {
    return portOf(listener);
  }

  /** The port for HTTP, or -1 if there is none. */
  public int httpPort() {
    return portOf(httpListener);
  }

  private static int portOf(@Nullable Channel channel) {
    return channel == null
        ? ServerOptions.NO_PORT
        : ((InetSocketAddress) channel.localAddress()).getPort();
  }

  /**
   * Stops listening, lets running work finish for a while, and rolls back the rest. The database
   * stays open.
   */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    stop(listener);
    stop(httpListener);
    host.drain();
    if (http != null) {
      http.close();
    }
    loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    host.close();
  }

  private static void stop(@Nullable Channel channel) {
    if (channel != null) {
      channel.close().awaitUninterruptibly();
    }
  }
}
