package io.dgcc.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.dgcc.server.Server;
import io.dgcc.server.ServerOptions;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Base64;
import java.util.Map;
import java.util.Properties;
import org.apache.calcite.avatica.remote.JsonService;
import org.jspecify.annotations.Nullable;

/** A database with an HTTP port on loopback, an administrator and a user with no privileges. */
final class Served implements AutoCloseable {
  static final String ADMIN = "dgcc:pass:wörd";
  static final String GUEST = "guest:other";

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final Connection embedded;
  final Server server;

  Served(ServerOptions options) throws IOException, SQLException {
    embedded = DriverManager.getConnection("jdbc:dgcc:mem:");
    run("CREATE USER dgcc PASSWORD 'pass:wörd' ADMIN; CREATE USER guest PASSWORD 'other'");
    run("CREATE TABLE t (id INT PRIMARY KEY)");
    server = Server.start(embedded, options.port(0).httpPort(0));
  }

  void run(String sql) throws SQLException {
    try (Statement statement = embedded.createStatement()) {
      statement.execute(sql);
    }
  }

  String url() {
    return "http://127.0.0.1:" + server.httpPort();
  }

  Connection thin(String settings, String user, String password) throws SQLException {
    Properties login = new Properties();
    if (!user.isEmpty()) {
      login.putAll(Map.of("user", user, "password", password));
    }
    return new org.apache.calcite.avatica.remote.Driver()
        .connect("jdbc:avatica:remote:url=" + url() + ";" + settings, login);
  }

  static String basic(String login) {
    return "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
  }

  /** A GET if there is no body. */
  HttpResponse<String> send(
      String path, @Nullable String login, @Nullable String body, String... headers)
      throws IOException, InterruptedException {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url() + path));
    if (body != null) {
      request.POST(HttpRequest.BodyPublishers.ofString(body));
    }
    if (login != null) {
      request.header("Authorization", basic(login));
    }
    if (headers.length > 0) {
      request.headers(headers);
    }
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  /** A request on the connection {@code c}. Avatica takes single quotes. */
  JsonNode ask(@Nullable String login, String request, String fields, String... headers)
      throws IOException, InterruptedException {
    String body = "{'request':'" + request + "','connectionId':'c'" + fields + "}";
    return JsonService.MAPPER.readTree(send("/", login, body, headers).body());
  }

  JsonNode execute(String login, String sql) throws IOException, InterruptedException {
    int statement = ask(login, "createStatement", "").path("statementId").asInt();
    return ask(login, "prepareAndExecute", ",'statementId':" + statement + ",'sql':\"" + sql + '"');
  }

  @Override
  public void close() throws SQLException {
    server.close();
    embedded.close();
  }
}
