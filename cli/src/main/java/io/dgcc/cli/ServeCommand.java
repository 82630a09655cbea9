package io.dgcc.cli;

import com.google.common.base.Strings;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dgcc.cli.output.Streams;
import io.dgcc.cli.session.Link;
import io.dgcc.server.Server;
import io.dgcc.server.ServerOptions;
import io.dgcc.session.Client;
import io.dgcc.session.Database;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description =
        "Serves the database to PostgreSQL's clients and dgcc's driver, until it is stopped.",
    footer =
        "%nThe database and its first user are named dgcc. At the first start, that user's password is taken from DGCC_PASSWORD, or else made up and shown once.")
final class ServeCommand extends Subcommand {
  private static final int PASSWORD_BYTES = 16;
  private static final long CHECK_MILLIS = 250;

  @Option(names = "--port", paramLabel = "N", description = "The port; 0 takes a free one (5432).")
  private int port = 5432;

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "The address to listen on (127.0.0.1). Beyond loopback it needs TLS.")
  private String host = "127.0.0.1";

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description = "A port for Avatica, the health check and the monitoring figures.")
  private @Nullable Integer httpPort;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "A certificate with its chain, in PEM.")
  private @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "Its key, in PEM and not encrypted.")
  private @Nullable Path key;

  @Option(
      names = "--insecure-allow-plaintext",
      description =
          "Lets clients beyond loopback go without TLS, so that the network can read and change their data.")
  private boolean insecure;

  @Option(
      names = "--limit",
      paramLabel = "NAME=N",
      description = "Changes a limit, such as connections=100.")
  private Map<String, Integer> limits = new LinkedHashMap<>();

  @Override
  void run(Streams streams) throws IOException {
    ServerOptions options = options();
    CountDownLatch stop = new CountDownLatch(1);
    CompletableFuture<Integer> status = new CompletableFuture<>();
    // After a signal the JVM would report a failure, however well the hook had ended.
    Thread hook =
        new Thread(
            () -> {
              stop.countDown();
              Runtime.getRuntime().halt(status.join());
            });
    try {
      try (Link link = database.open(streams)) {
        Client owner = link.outline();
        Runtime.getRuntime().addShutdownHook(hook);
        try (Server server = start(owner.database(), options, link, streams)) {
          announce(server, streams);
          while (!owner.isClosed()
              && !Uninterruptibles.awaitUninterruptibly(
                  stop, CHECK_MILLIS, TimeUnit.MILLISECONDS)) {
            checkRunning(owner);
          }
        }
      }
      status.complete(0);
    } finally {
      status.complete(1);
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException shuttingDown) {
        // The hook ends the JVM.
      }
    }
  }

  /** A database whose log has failed refuses everything, and only a new start brings it back. */
  private static void checkRunning(Client owner) {
    RuntimeException refusal = owner.database().engine().refusal();
    if (refusal != null && !owner.isClosed()) {
      throw refusal;
    }
  }

  private ServerOptions options() {
    if (database.isRemote()) {
      throw SqlState.INVALID_VALUE.error("--db must be a directory, not another server");
    } else if ((certificate == null) != (key == null)) {
      throw SqlState.INVALID_VALUE.error("--tls-cert and --tls-key go together");
    }
    try {
      ServerOptions options = new ServerOptions().host(host).port(port);
      limits.forEach(options::limit);
      if (httpPort != null) {
        options.httpPort(httpPort);
      }
      if (certificate != null && key != null) {
        options.tls(certificate, key);
      }
      return insecure ? options.insecureAllowPlaintext() : options;
    } catch (IllegalArgumentException e) {
      throw SqlState.INVALID_VALUE.error(String.valueOf(e.getMessage()));
    }
  }

  /**
   * The first user is made once the server is sure to start, so that a password is never lost among
   * errors.
   */
  private static Server start(Database served, ServerOptions options, Link link, Streams streams)
      throws IOException {
    Server server;
    try {
      server = Server.prepare(() -> served, options);
    } catch (IOException e) {
      throw SqlState.CANNOT_CONNECT.error(String.valueOf(e.getMessage()));
    }
    try {
      if (served.users().isEmpty()) {
        makeFirstUser(link, streams);
      }
      server.accept();
      return server;
    } catch (IOException | RuntimeException e) {
      server.close();
      throw e;
    }
  }

  private static void makeFirstUser(Link link, Streams streams) throws IOException {
    String password = Strings.nullToEmpty(System.getenv("DGCC_PASSWORD"));
    if (password.isEmpty()) {
      byte[] random = new byte[PASSWORD_BYTES];
      new SecureRandom().nextBytes(random);
      password = HexFormat.of().formatHex(random);
      streams.out().write("The password of user dgcc, shown only this once: " + password + "\n");
      streams.out().flush();
    }
    link.execute("CREATE USER IF NOT EXISTS dgcc PASSWORD ''");
    link.execute("ALTER USER dgcc ADMIN TRUE");
    link.execute(link.backend().prepare("ALTER USER dgcc SET PASSWORD ?"), new Object[] {password});
  }

  private void announce(Server server, Streams streams) throws IOException {
    streams
        .out()
        .write(
            "Listening on "
                + host
                + ":"
                + server.port()
                + (server.httpPort() < 0 ? "" : ", and for HTTP on port " + server.httpPort())
                + "\n");
    streams.out().flush();
  }
}
