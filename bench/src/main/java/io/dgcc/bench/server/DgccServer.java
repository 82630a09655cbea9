package io.dgcc.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dgcc.bench.run.Jvm;
import io.dgcc.server.Server;
import io.dgcc.server.ServerOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.UUID;

/** dgcc's server in a JVM of its own, which ends with its input. */
public final class DgccServer implements AutoCloseable {
  static final String PASSWORD = "DGCC_PASSWORD";

  private final Process process;
  private final Endpoint endpoint;

  /** Serves the database of an embedded URL. */
  public DgccServer(Jvm jvm, String url) throws IOException {
    String password = UUID.randomUUID().toString();
    ProcessBuilder builder =
        jvm.command(DgccServer.class, url)
            .redirectInput(ProcessBuilder.Redirect.PIPE)
            .redirectOutput(ProcessBuilder.Redirect.PIPE);
    builder.environment().put(PASSWORD, password);
    process = builder.start();
    String port = process.inputReader(UTF_8).readLine();
    if (port == null) {
      throw new IOException("dgcc's server did not start");
    }
    endpoint = new Endpoint(Integer.parseInt(port), password);
  }

  public static void main(String[] arguments) throws IOException, SQLException {
    try (Connection owner = DriverManager.getConnection(arguments[0]);
        PreparedStatement user = owner.prepareStatement("CREATE USER dgcc PASSWORD ? ADMIN")) {
      user.setString(1, System.getenv(PASSWORD));
      user.execute();
      try (Server server = Server.start(owner, new ServerOptions().port(0))) {
        System.out.println(server.port());
        System.in.transferTo(OutputStream.nullOutputStream());
      }
    }
  }

  public long pid() {
    return process.pid();
  }

  public Endpoint endpoint() {
    return endpoint;
  }

  /** The URL for dgcc's own driver. */
  public String url() {
    return "jdbc:dgcc:tcp://127.0.0.1:"
        + endpoint.port()
        + "/dgcc;user=dgcc;password="
        + endpoint.password();
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }
}
