package io.dgcc.server.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import io.dgcc.server.Server;
import io.dgcc.server.ServerOptions;
import io.dgcc.server.host.Host;
import io.dgcc.server.startup.Startup;
import io.dgcc.session.Database;
import io.dgcc.session.login.ScramClient;
import io.dgcc.session.login.Verifier;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Start-up, passwords and TLS. */
class LoginTest {
  private static final List<String> WRONG = List.of("E FATAL 28P01");
  private static final byte[] TLS_REQUEST =
      Bytes.concat(Ints.toByteArray(8), Ints.toByteArray(1234 << 16 | 5679));

  private static List<String> attempt(Running running, String user, String password, String... more)
      throws IOException {
    try (Peer peer = new Peer(running.port())) {
      return peer.attempt(user, password, more);
    }
  }

  private static String saltOf(Running running, String user) throws IOException {
    try (Peer peer = new Peer(running.port())) {
      ScramClient scram = new ScramClient("", null);
      peer.write(
          Bytes.concat(
              Peer.greeting(Peer.VERSION_3_0, "user", user),
              Peer.frame('p', Peer.scram(scram, scram.first()))));
      peer.until("R 11");
      return peer.challenge().replaceFirst(".*?,", "");
    }
  }

  @Test
  void anUnknownUserLooksLikeAWrongPassword() throws Exception {
    try (Running running = new Running()) {
      assertEquals(WRONG, attempt(running, "dgcc", "wrong"));
      assertEquals(WRONG, attempt(running, "nobody", Running.PASSWORD));
      assertEquals(saltOf(running, "nobody"), saltOf(running, "nobody"));
      assertNotEquals(saltOf(running, "nobody"), saltOf(running, "another"));
      running.run("CREATE USER ann PASSWORD 'hers'");
      assertEquals(saltOf(running, "ann").length(), saltOf(running, "nobody").length());
      assertEquals(
          saltOf(running, "dgcc").equals(saltOf(running, "DGCC")),
          saltOf(running, "nobody").equals(saltOf(running, "NOBODY")));
    }
  }

  @Test
  void failedLoginsLockOutOneUserForAWhile() throws Exception {
    try (Running running = Running.limited("failed-logins", 2)) {
      running.run("CREATE USER ann PASSWORD 'hers'");
      assertEquals(WRONG, attempt(running, "ann", "guess"));
      assertTrue(attempt(running, "ann", "hers").contains("Z I"));
      assertEquals(WRONG, attempt(running, "ann", "guess"));
      assertEquals(WRONG, attempt(running, "ann", "guess"));
      assertEquals(WRONG, attempt(running, "ann", "hers"));
      running.peer().close();
    }
    try (Running running =
        new Running(new ServerOptions().limit("failed-logins", 1).limit("lockout-millis", 50))) {
      assertEquals(WRONG, attempt(running, "dgcc", "guess"));
      for (List<String> replies = WRONG;
          !replies.contains("Z I");
          replies = attempt(running, "dgcc", Running.PASSWORD)) {
        assertEquals(WRONG, replies);
      }
    }
  }

  @Test
  void theStartUpMessageSetsParametersAndNamesTheDatabase() throws Exception {
    try (Running running = new Running()) {
      List<String> replies =
          attempt(
              running,
              "dgcc",
              Running.PASSWORD,
              "options",
              "-c application_name=a\\ b --TimeZone=GMT-2");
      assertTrue(
          replies.containsAll(
              List.of(
                  "S application_name a b",
                  "S TimeZone UTC-2",
                  "S session_authorization dgcc",
                  "S is_superuser on")),
          replies::toString);
      assertTrue(
          attempt(running, "dgcc", Running.PASSWORD, "database", "other")
              .contains("E FATAL 3D000"));
      assertTrue(
          attempt(running, "dgcc", Running.PASSWORD, "missing", "1").contains("E FATAL 42704"));
      assertTrue(
          attempt(running, "dgcc", Running.PASSWORD, "client_encoding", "LATIN1")
              .contains("E FATAL 0A000"));
    }
  }

  @Test
  void aNewerProtocolIsNegotiatedDownAndAnOlderRefused() throws Exception {
    try (Running running = new Running();
        Peer newer = new Peer(running.port());
        Peer older = new Peer(running.port());
        Connection pgjdbc = running.connect("protocolVersion=3.2")) {
      newer.write(Peer.greeting(Peer.VERSION_3_0 + 2, "user", "dgcc", "_pq_.future", "1"));
      assertEquals(List.of("v " + Peer.VERSION_3_0, "R 10"), newer.until("R"));
      older.write(Peer.greeting(2 << 16, "user", "dgcc"));
      assertEquals(List.of("E FATAL 0A000"), older.untilClosed());
      assertEquals("1", Running.query(pgjdbc, "SELECT 1"));
    }
  }

  @Test
  void aPasswordHasOneFormAsInPgjdbc() throws Exception {
    try (Running running = new Running()) {
      running.run("CREATE USER ann PASSWORD '\u2168\u00ADx\u00A0e\u0301'");
      DriverManager.getConnection(
              "jdbc:postgresql://localhost:" + running.port() + "/dgcc", "ann", "\u2168x \u00E9")
          .close();
    }
    Verifier forbidden = Verifier.parse(Verifier.of("\u2168\uD83D\uDE00").toString());
    assertTrue(forbidden.matches("\u2168\uD83D\uDE00"));
    assertFalse(forbidden.matches("IX\uD83D\uDE00"));
  }

  @Test
  void aUserIsHeldToPrivilegesAndNoErrorShowsAPassword() throws Exception {
    try (Running running = new Running();
        Peer ann = new Peer(running.port());
        Peer admin = running.peer()) {
      running.run(
          "CREATE USER ann PASSWORD 'hers'", "CREATE TABLE t (n INT)", "GRANT SELECT ON t TO ann");
      assertTrue(ann.attempt("ann", "hers").contains("S is_superuser off"));
      ann.ask("P q|SELECT * FROM t", "S");
      running.run("REVOKE SELECT ON t FROM ann");
      assertEquals("E ERROR 42501", ann.ask("B |q", "E |", "S").get(0));
      for (String sql :
          List.of(
              "COPY t TO STDOUT",
              "COPY t FROM STDIN",
              "DECLARE c CURSOR WITH HOLD FOR SELECT * FROM t",
              "PREPARE p AS DELETE FROM t",
              "SHUTDOWN")) {
        assertEquals(List.of("E ERROR 42501", "Z I"), ann.ask("Q " + sql), sql);
      }
      for (String sql :
          List.of(
              "CREATE USER ann PASSWORD 'secret'",
              "CREATE USER bob PASSWORD 'secret' nonsense",
              "ALTER USER ann PASSWORD 'secret",
              "ALTER USER ann PASWORD 'secret'")) {
        admin.send("Q " + sql);
        admin.until("E ERROR");
        assertFalse(admin.lastReply().contains("secret"), admin.lastReply());
        admin.until("Z");
      }
    }
  }

  @Test
  void tlsIsVerifiedAndBindsTheLogin(@TempDir Path directory) throws Exception {
    Programs.need("openssl", "version");
    Path certificate = directory.resolve("cert.pem");
    Path key = directory.resolve("key.pem");
    Programs.run(
        Map.of(),
        "",
        "openssl",
        "req",
        "-x509",
        "-newkey",
        "ec",
        "-pkeyopt",
        "ec_paramgen_curve:P-256",
        "-nodes",
        "-subj",
        "/CN=localhost",
        "-keyout",
        key.toString(),
        "-out",
        certificate.toString());
    try (Running running = new Running(new ServerOptions().tls(certificate, key));
        Connection secure =
            running.connect(
                "sslmode=verify-full", "sslrootcert=" + certificate, "channelBinding=require");
        Peer injected = new Peer(running.port())) {
      assertEquals("" + 100_000, "" + Running.query(secure, "SELECT repeat('x', 100000)").length());
      injected.write(Bytes.concat(TLS_REQUEST, Peer.greeting(Peer.VERSION_3_0, "user", "dgcc")));
      assertEquals(List.of("E FATAL 08P01"), injected.untilClosed());
      assertThrows(
          IOException.class,
          () ->
              Server.start(
                  running.owner, new ServerOptions().port(0).tls(certificate, certificate)));
    }
  }

  @Test
  void beyondLoopbackItDoesNotListenWithoutTls() throws Exception {
    try (Running running = new Running()) {
      IOException refusal =
          assertThrows(
              IOException.class,
              () -> Server.start(running.owner, new ServerOptions().host("0.0.0.0").port(0)));
      assertTrue(String.valueOf(refusal.getMessage()).contains("--insecure-allow-plaintext"));
    }
  }

  @Test
  void whereTlsIsRequiredAClientWithoutItIsAskedForNoPassword() throws Exception {
    try (Running running = new Running()) {
      Database database = running.owner.unwrap(Database.class);
      Host beyondLoopback =
          new Host(() -> database, database.users()::verifier, Map.of(), null, true);
      EmbeddedChannel channel = new EmbeddedChannel();
      channel
          .pipeline()
          .addLast(new Startup(beyondLoopback, channel, login -> fail("It logged in")));
      channel.writeInbound(Unpooled.wrappedBuffer(Peer.greeting(Peer.VERSION_3_0, "user", "dgcc")));
      ByteBuf reply = channel.readOutbound();
      String text = reply.toString(StandardCharsets.UTF_8);
      reply.release();
      assertTrue(text.startsWith("E") && text.contains("C28000") && text.contains("TLS"), text);
      assertFalse(channel.isOpen());
    }
  }

  @Test
  void discardLeavesNothingForThePoolsNextUser() throws Exception {
    try (Running running = new Running();
        Peer peer = running.peer()) {
      peer.ask("Q CREATE TEMP TABLE mine (n int); SET my.own = 'secret'; PREPARE p AS SELECT 1");
      assertEquals(List.of("C DISCARD ALL", "Z I"), peer.ask("Q DISCARD ALL"));
      assertTrue(peer.ask("Q SELECT * FROM mine").get(0).startsWith("E ERROR 42P01"));
      assertEquals("E ERROR 26000", peer.ask("Q EXECUTE p").get(0));
      assertFalse(peer.ask("Q SHOW my.own").contains("D secret"));
    }
  }
}
