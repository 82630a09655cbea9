package io.dgcc.testsuite.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import io.dgcc.driver.DgccConnection;
import io.dgcc.server.Server;
import io.dgcc.server.ServerOptions;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Base64;

/** A database, and a server for it on loopback. */
public final class Served implements AutoCloseable {
  public static final String PASSWORD = "a test's own";

  /** The embedded connection that keeps the database open. */
  public final Connection owner;

  private final Server server;

  /** Serves the database of an embedded URL, to the administrator {@code dgcc}. */
  public Served(String url, ServerOptions options) throws SQLException, IOException {
    owner = DriverManager.getConnection(url);
    try (PreparedStatement create =
        owner.prepareStatement("CREATE USER IF NOT EXISTS dgcc PASSWORD ? ADMIN")) {
      create.setString(1, quickVerifier());
      create.execute();
    }
    server = Server.start(owner, options.port(0));
  }

  public Served(ServerOptions options) throws SQLException, IOException {
    this("jdbc:dgcc:mem:", options);
  }

  /** The password's verifier with one round of hashing, since tests log in thousands of times. */
  private static String quickVerifier() {
    byte[] salt = new byte[16];
    byte[] salted = hmac(PASSWORD.getBytes(UTF_8), Bytes.concat(salt, Ints.toByteArray(1)));
    Base64.Encoder text = Base64.getEncoder();
    return "SCRAM-SHA-256$1:%s$%s:%s"
        .formatted(
            text.encodeToString(salt),
            text.encodeToString(
                Hashing.sha256().hashBytes(hmac(salted, "Client Key".getBytes(UTF_8))).asBytes()),
            text.encodeToString(hmac(salted, "Server Key".getBytes(UTF_8))));
  }

  private static byte[] hmac(byte[] key, byte[] message) {
    return Hashing.hmacSha256(key).hashBytes(message).asBytes();
  }

  public int port() {
    return server.port();
  }

  public static String url(int port) {
    return "jdbc:dgcc:tcp://127.0.0.1:" + port + "/dgcc;user=dgcc;password=" + PASSWORD;
  }

  public String url() {
    return url(port());
  }

  public DgccConnection connect(String settings) throws SQLException {
    return DriverManager.getConnection(url() + settings).unwrap(DgccConnection.class);
  }

  public void stop() {
    server.close();
  }

  @Override
  public void close() throws SQLException {
    server.close();
    owner.close();
  }
}
