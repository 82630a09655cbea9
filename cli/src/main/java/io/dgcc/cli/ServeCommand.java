package io.dgcc.cli;

import com.google.common.base.Strings;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dgcc.cli.output.Streams;
import io.dgcc.cli.session.Link;
import io.dgcc.server.Server;
import io.dgcc.server.ServerOptions;
import io.dgcc.session.Client;
import io.dgcc.session.Database;
import io.dgcc.session.login.Verifier;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "serve",
    description =
        "Serves the database to PostgreSQL's clients and dgcc's driver, until it is stopped.",
    footer =
        "%nThe database and its first user are named dgcc. At the first start, that user's password is taken from DGCC_PASSWORD, or else made up and shown once.")
final class ServeCommand extends Subcommand {
  private static final int PASSWORD_BYTES = 16;
  private static final long CHECK_MILLIS = 100;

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

  @Option(
      names = "--node",
      paramLabel = "NAME",
      description = "Makes this server that node of --cluster.")
  private @Nullable String node;

  @Mixin private ClusterOptions cluster = new ClusterOptions();

  @Override
  void run(Streams streams) throws IOException {
    ServerOptions options = options();
    CompletableFuture<@Nullable Void> stop = new CompletableFuture<>();
    CompletableFuture<Integer> status = new CompletableFuture<>();
    // After a signal the JVM would report a failure, however well the hook had ended.
    Thread hook =
        new Thread(
            () -> {
              stop.complete(null);
              Runtime.getRuntime().halt(status.join());
            });
    try {
      if (node == null) {
        serveAlone(options, streams, hook, stop);
      } else {
        serveAsNode(node, options, streams, hook, stop);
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

  private void serveAlone(
      ServerOptions options, Streams streams, Thread hook, CompletableFuture<?> stop)
      throws IOException {
    try (Link link = database.open(streams)) {
      Client owner = link.outline();
      Database served = owner.database();
      Runtime.getRuntime().addShutdownHook(hook);
      try (Server server = prepare(() -> served, options)) {
        // Only now, when the server is sure to start, so that a password is never lost among
        // errors.
        makeFirstUser(served, streams);
        server.accept();
        announce(server, streams);
        while (!owner.isClosed() && !stop.isDone()) {
          checkRunning(owner);
          Uninterruptibles.sleepUninterruptibly(CHECK_MILLIS, TimeUnit.MILLISECONDS);
        }
      }
    }
  }

  private void serveAsNode(
      String name, ServerOptions options, Streams streams, Thread hook, CompletableFuture<?> stop) {
    NodeService service =
        new NodeService(
            database.address(),
            name,
            cluster,
            leading -> makeFirstUser(leading, streams),
            event -> streams.tell(Instant.now().truncatedTo(ChronoUnit.MILLIS) + " " + event));
    try (Server server = prepare(service::database, options)) {
      Runtime.getRuntime().addShutdownHook(hook);
      service.run(server, () -> announce(server, streams), stop);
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
    } else if (node == null && cluster.isGiven()) {
      throw SqlState.INVALID_VALUE.error(
          "--node is missing; it says which node of --cluster this is");
    } else if (node != null && !database.isInFiles()) {
      throw SqlState.INVALID_VALUE.error("A node needs a directory of its own; give --db DIR");
    } else if (node != null && database.hasScripts()) {
      throw SqlState.INVALID_VALUE.error(
          "--init does not go with --node; run the script on the cluster with dgcc run");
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

  private static Server prepare(Supplier<Database> served, ServerOptions options) {
    try {
      return Server.prepare(served, options);
    } catch (IOException e) {
      throw SqlState.CANNOT_CONNECT.error(String.valueOf(e.getMessage()));
    }
  }

  private static void makeFirstUser(Database served, Streams streams) {
    if (!served.users().isEmpty()) {
      return;
    }
    String password = Strings.nullToEmpty(System.getenv("DGCC_PASSWORD"));
    if (password.isEmpty()) {
      byte[] random = new byte[PASSWORD_BYTES];
      new SecureRandom().nextBytes(random);
      password = HexFormat.of().formatHex(random);
      write("The password of user dgcc, shown only this once: " + password, streams);
    }
    served.run("CREATE USER IF NOT EXISTS dgcc VERIFIER ''");
    served.run("ALTER USER dgcc ADMIN TRUE VERIFIER '" + Verifier.of(password) + "'");
  }

  private void announce(Server server, Streams streams) {
    write(
        "Listening on "
            + host
            + ":"
            + server.port()
            + (server.httpPort() < 0 ? "" : ", and for HTTP on port " + server.httpPort()),
        streams);
  }

  private static void write(String line, Streams streams) {
    try {
      streams.out().write(line + "\n");
      streams.out().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
