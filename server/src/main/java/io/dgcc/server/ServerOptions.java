package io.dgcc.server;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Joiner;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.server.host.Limit;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a {@link Server} listens. Each method changes this object and returns it. */
public final class ServerOptions {
  static final int NO_PORT = -1;

  String host = "127.0.0.1";
  int port = 5432;
  int httpPort = NO_PORT;
  @Nullable Path certificate;
  @Nullable Path key;
  boolean insecure;
  final Map<Limit, Integer> limits = new EnumMap<>(Limit.class);

  /** Makes options for port 5432 on loopback. */
  public ServerOptions() {}

  /** The name or address to listen on. Beyond loopback, it needs {@link #tls}. */
  @CanIgnoreReturnValue
  public ServerOptions host(String name) {
    host = name;
    return this;
  }

  /** The port for PostgreSQL's clients and dgcc's driver; 0 takes a free one. */
  @CanIgnoreReturnValue
  public ServerOptions port(int number) {
    port = checked(number);
    return this;
  }

  /** Opens a port for Avatica, the health check and the monitoring figures; 0 takes a free one. */
  @CanIgnoreReturnValue
  public ServerOptions httpPort(int number) {
    httpPort = checked(number);
    return this;
  }

  private static int checked(int port) {
    checkArgument(port >= 0 && port <= 0xFFFF, "A port is a number from 0 to 65535, not %s", port);
    return port;
  }

  /** Offers TLS, from PEM files: a certificate with its chain, and its key in PKCS #8. */
  @CanIgnoreReturnValue
  public ServerOptions tls(Path certificateFile, Path keyFile) {
    certificate = certificateFile;
    key = keyFile;
    return this;
  }

  /**
   * Lets clients beyond loopback go without TLS, so that the network can read and change their
   * data.
   */
  @CanIgnoreReturnValue
  public ServerOptions insecureAllowPlaintext() {
    insecure = true;
    return this;
  }

  /** Changes a limit, by its name in the manual, such as {@code connections}. */
  @CanIgnoreReturnValue
  public ServerOptions limit(String name, int value) {
    for (Limit limit : Limit.values()) {
      if (limit.toString().equals(name)) {
        checkArgument(value > 0, "The limit %s must be at least 1, not %s", name, value);
        limits.put(limit, value);
        return this;
      }
    }
    throw new IllegalArgumentException(
        "There is no limit " + name + "; the limits are " + Joiner.on(", ").join(Limit.values()));
  }
}
