package io.dgcc.server.http;

import static io.dgcc.server.http.Served.ADMIN;
import static io.dgcc.server.http.Served.GUEST;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.dgcc.server.ServerOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.remote.ProtobufTranslationImpl;
import org.apache.calcite.avatica.remote.Service;
import org.apache.calcite.avatica.remote.TypedValue;
import org.junit.jupiter.api.Test;

class HttpPortTest {
  private static final AtomicBoolean LOADED = new AtomicBoolean();

  /** Tells if a request has had it loaded. */
  static final class Bait {
    static {
      LOADED.set(true);
    }

    private Bait() {}
  }

  private static String state(JsonNode answer) {
    return answer.path("sqlState").asText();
  }

  @Test
  void aConnectionServesOnlyItsUser() throws Exception {
    try (Served served = new Served(new ServerOptions())) {
      assertEquals(
          401,
          served.send("/", null, "{'request':'openConnection','connectionId':'c'}").statusCode());
      assertEquals("28000", state(served.ask("dgcc:guess", "openConnection", "")));
      HttpResponse<String> opened =
          served.send(
              "/",
              null,
              "{'request':'openConnection','connectionId':'c','info':{'user':'dgcc','password':'pass:wörd'}}");
      String cookie =
          opened.headers().firstValue("Set-Cookie").orElseThrow().replaceFirst(";.*", "");

      assertEquals("28000", state(served.ask(null, "createStatement", "")));
      assertEquals("08003", state(served.ask(null, "createStatement", "", "Cookie", "dgcc=0")));
      assertEquals("08003", state(served.ask(GUEST, "createStatement", "")));
      assertEquals("08003", state(served.ask(GUEST, "createStatement", "", "Cookie", cookie)));
      served.ask(GUEST, "closeConnection", "");
      assertEquals(
          1, served.ask(null, "createStatement", "", "Cookie", cookie).path("statementId").asInt());
      assertEquals(2, served.ask(ADMIN, "createStatement", "").path("statementId").asInt());
      assertEquals(403, served.send("/", ADMIN, "{}", "Origin", "http://127.0.0.1").statusCode());

      served.ask(GUEST, "openConnection", ",'info':{'INIT':'DROP TABLE t'}");
      JsonNode refusal = served.execute(GUEST, "SHUTDOWN");
      assertEquals("42501", state(refusal));
      assertEquals(0, refusal.path("exceptions").size());
    }
  }

  @Test
  void aCookieDoesNotReachTheConnectionsOfALaterPassword() throws Exception {
    try (Served served = new Served(new ServerOptions())) {
      String open =
          "{'request':'openConnection','connectionId':'old','info':{'user':'guest','password':'other'}}";
      String cookie =
          served
              .send("/", null, open)
              .headers()
              .firstValue("Set-Cookie")
              .orElseThrow()
              .replaceFirst(";.*", "");
      served.run("ALTER USER guest SET PASSWORD 'new'");
      served.ask("guest:new", "openConnection", "");

      assertEquals("08003", state(served.ask(null, "createStatement", "", "Cookie", cookie)));
      served.ask(null, "closeConnection", "", "Cookie", cookie);
      assertEquals(1, served.ask("guest:new", "createStatement", "").path("statementId").asInt());
      assertEquals(
          200,
          served
              .send(
                  "/", null, "{'request':'createStatement','connectionId':'old'}", "Cookie", cookie)
              .statusCode());
    }
  }

  @Test
  void anAbandonedConnectionIsRolledBack() throws Exception {
    try (Served served = new Served(new ServerOptions().limit("abandoned-millis", 1_500))) {
      served.ask(ADMIN, "openConnection", "");
      assertEquals(
          1,
          served
              .execute(ADMIN, "BEGIN; INSERT INTO t VALUES (1)")
              .at("/results/1/updateCount")
              .asInt());
      served.run("SET LOCK_TIMEOUT 20000; INSERT INTO t VALUES (1)");
      assertEquals("08003", state(served.ask(ADMIN, "commit", "")));
    }
  }

  @Test
  void keepsToItsLimits() throws Exception {
    ServerOptions options =
        new ServerOptions()
            .limit("unread-bytes", 20_000)
            .limit("prepared-statements", 2)
            .limit("message-bytes", 200_000);
    try (Served served = new Served(options)) {
      served.ask(ADMIN, "openConnection", "");
      JsonNode frame =
          served
              .execute(ADMIN, "SELECT REPEAT('x', 4000) FROM SYSTEM_RANGE(1, 1000000)")
              .at("/results/0/firstFrame");
      assertEquals(3, frame.path("rows").size());
      assertEquals(
          3,
          served
              .ask(ADMIN, "fetch", ",'statementId':1,'offset':3,'fetchMaxRowCount':-1")
              .at("/frame/rows")
              .size());
      assertEquals("24000", state(served.ask(ADMIN, "fetch", ",'statementId':1,'offset':0")));
      served.ask(ADMIN, "createStatement", "");
      assertEquals("54000", state(served.ask(ADMIN, "createStatement", "")));

      String padded = "{'request':'commit','connectionId':'c'}" + " ".repeat(150_000);
      assertEquals(200, served.send("/", ADMIN, padded).statusCode());
      assertEquals(401, served.send("/", null, padded).statusCode());
      assertTrue(
          raw(served, "POST / HTTP/1.1\r\nContent-Length: 200001\r\n\r\n".getBytes(UTF_8))
              .startsWith("HTTP/1.1 413"));
    }
  }

  @Test
  void aRequestLoadsNoClass() throws Exception {
    try (Served served = new Served(new ServerOptions())) {
      String json =
          "{'request':'execute','statementHandle':{'signature':{'cursorFactory':{'style':'LIST','clazz':'%s'}}}}";
      assertEquals(400, served.send("/", null, json.formatted(Bait.class.getName())).statusCode());
      Meta.Signature signature =
          Meta.Signature.create(
              List.of(),
              "",
              List.of(),
              Meta.CursorFactory.record(Bait.class, null, List.of()),
              null);
      byte[] request =
          new ProtobufTranslationImpl()
              .serializeRequest(
                  new Service.ExecuteRequest(
                      new Meta.StatementHandle("c", 1, signature), List.of(), 1));
      assertTrue(raw(served, post(request)).contains("08003"));
      assertFalse(LOADED.get());
    }
  }

  @Test
  void showsHealthToAllAndFiguresToAdministrators() throws Exception {
    try (Served served = new Served(new ServerOptions())) {
      served.run("CREATE TABLE \"a\"\"}\n\\\" (id INT); INSERT INTO t VALUES (1), (2)");
      assertEquals("ok\n", served.send("/health", null, null).body());
      assertEquals(401, served.send("/metrics", null, null).statusCode());
      assertEquals(403, served.send("/metrics", GUEST, null).statusCode());
      List<String> lines = served.send("/metrics", ADMIN, null).body().lines().toList();
      for (String line : lines) {
        assertTrue(
            line.matches(
                "# TYPE \\w+ (gauge|counter)|\\w+(\\{(\\w+=\"([^\"\\\\]|\\\\[\\\\\"n])*\",?)+})? [-.\\dE]+"),
            line);
      }
      assertTrue(
          lines.contains("dgcc_tables_row_count{table_schema=\"PUBLIC\",table_name=\"T\"} 2"),
          lines::toString);
      assertTrue(
          lines.contains(
              "dgcc_tables_row_count{table_schema=\"PUBLIC\",table_name=\"a\\\"}\\n\\\\\"} 0"));
      assertTrue(lines.contains("# TYPE dgcc_calls_total counter"));
      served.run("SHUTDOWN");
      assertEquals(503, served.send("/health", null, null).statusCode());
    }
  }

  private static byte[] post(byte[] body) {
    String head =
        "POST / HTTP/1.1\r\nConnection: close\r\nAuthorization: %s\r\nContent-Length: %d\r\n\r\n"
            .formatted(Served.basic(ADMIN), body.length);
    return com.google.common.primitives.Bytes.concat(head.getBytes(UTF_8), body);
  }

  /** All that comes back for some bytes. A request that they leave unfinished gets no answer. */
  private static String raw(Served served, byte[] bytes, boolean whole) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), served.server.httpPort())) {
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write(bytes);
      if (!whole) {
        socket.shutdownOutput();
      }
      return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
    } catch (SocketException reset) {
      return "";
    }
  }

  private static String raw(Served served, byte[] bytes) throws IOException {
    return raw(served, bytes, true);
  }

  /** A longer run takes {@code -Ddgcc.rounds=N -Ddgcc.seed=S}. */
  @Test
  void damagedRequestsGetClearErrorsAndHarmNobody() throws Exception {
    ProtobufTranslationImpl protobuf = new ProtobufTranslationImpl();
    List<TypedValue> values = List.of(TypedValue.ofSerial(ColumnMetaData.Rep.JAVA_SQL_DATE, 3));
    List<byte[]> bodies = new ArrayList<>();
    for (Service.Request request :
        List.of(
            new Service.ExecuteRequest(new Meta.StatementHandle("c", 1, null), values, 10),
            new Service.ExecuteBatchRequest("c", 1, List.of(values)),
            new Service.PrepareAndExecuteRequest("c", 2, "SELECT 1", 5),
            new Service.PrepareAndExecuteBatchRequest("c", 2, List.of("DELETE FROM t")),
            new Service.FetchRequest("c", 2, 1, 1),
            new Service.PrepareRequest("c", "VALUES ?", 1),
            new Service.TablesRequest("c", null, "%", "T", List.of("TABLE")),
            new Service.ConnectionSyncRequest(
                "c",
                new org.apache.calcite.avatica.ConnectionPropertiesImpl(
                    true, false, 8, "", "PUBLIC")))) {
      bodies.add(protobuf.serializeRequest(request));
      bodies.add(org.apache.calcite.avatica.remote.JsonService.MAPPER.writeValueAsBytes(request));
    }
    long seed = Long.getLong("dgcc.seed", 11);
    Random random = new Random(seed);
    try (Served served = new Served(new ServerOptions().limit("failed-logins", Integer.MAX_VALUE));
        Connection other = served.thin("", "dgcc", "pass:wörd")) {
      served.ask(ADMIN, "openConnection", "");
      served.ask(ADMIN, "prepare", ",'sql':'SELECT CAST(? AS DATE)'");
      served.ask(ADMIN, "createStatement", "");
      for (int round = 0; round < Integer.getInteger("dgcc.rounds", 600); round++) {
        byte[] body = bodies.get(random.nextInt(bodies.size()));
        boolean inBody = round % 8 > 0;
        String answer =
            raw(served, inBody ? post(damaged(body, random)) : damaged(post(body), random), inBody);
        String context = "Seed " + seed + ", round " + round + ": " + answer;
        assertTrue(
            answer.matches("(?s)HTTP/1.1 [245]\\d\\d .*") || (!inBody && answer.isEmpty()),
            context);
        assertFalse(
            answer.contains("HY000") || answer.contains("Exception") || answer.contains("\tat "),
            context);
      }
      assertEquals(1, other.createStatement().executeUpdate("INSERT INTO t VALUES (1)"));
    }
  }

  private static byte[] damaged(byte[] whole, Random random) {
    byte[] bytes = whole.clone();
    int at = random.nextInt(bytes.length);
    String text = new String(bytes, ISO_8859_1);
    List<String> values =
        List.of("null", "-1", "1e999999999", "[null]", "{}", "\"\"", "99999999999999999999");
    return switch (random.nextInt(4)) {
      case 0 -> Arrays.copyOf(bytes, at);
      case 1 ->
          (text.substring(0, at)
                  + text.substring(at)
                      .replaceFirst(
                          ":(\\[.*]|[^,{}]+)", ":" + values.get(random.nextInt(values.size()))))
              .getBytes(ISO_8859_1);
      default -> {
        bytes[Math.max(at, random.nextInt(bytes.length))] = (byte) random.nextInt(256);
        yield bytes;
      }
    };
  }
}
