package io.dgcc.testsuite.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Throwables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.DgccDataSource;
import io.dgcc.driver.Procedure;
import io.dgcc.driver.remote.ServerAddress;
import io.dgcc.server.ServerOptions;
import io.dgcc.session.Database;
import io.dgcc.storage.error.DbException;
import io.dgcc.testsuite.oracle.Outcome;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLInvalidAuthorizationSpecException;
import java.util.Base64;
import java.util.Properties;
import java.util.TimeZone;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who the driver trusts, and what a URL may ask of a server. */
class RemoteLoginTest extends WithServer {
  @TempDir Path folder;

  @CanIgnoreReturnValue
  private static SQLException refusal(String state, String url, String words) {
    SQLException failure = assertFails(state, () -> DriverManager.getConnection(url));
    String all = Throwables.getStackTraceAsString(failure);
    assertTrue(failure.getMessage().contains(words), all);
    assertFalse(all.contains("secret") || all.contains(Served.PASSWORD), all);
    return failure;
  }

  /** Writes NAME.crt and NAME.key, for localhost. */
  private Path certificate(String name) throws Exception {
    Path store = folder.resolve(name + ".p12");
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-J-XX:TieredStopAtLevel=1",
                "-genkeypair",
                "-keyalg",
                "EC",
                "-alias",
                "own",
                "-dname",
                "CN=localhost",
                "-ext",
                "san=dns:localhost",
                "-storepass",
                "unused",
                "-keystore",
                store.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(keytool.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, keytool.waitFor(), said);
    KeyStore keys = KeyStore.getInstance(store.toFile(), "unused".toCharArray());
    Files.writeString(
        folder.resolve(name + ".key"),
        pem("PRIVATE KEY", keys.getKey("own", "unused".toCharArray()).getEncoded()));
    return Files.writeString(
        folder.resolve(name + ".crt"), pem("CERTIFICATE", keys.getCertificate("own").getEncoded()));
  }

  private static String pem(String kind, byte[] bytes) {
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
        .formatted(kind, Base64.getMimeEncoder().encodeToString(bytes));
  }

  @Test
  void tlsNeedsATrustedCertificateForTheHost() throws Exception {
    Path own = certificate("own");
    start(new ServerOptions().tls(own, folder.resolve("own.key")));
    String named = served.url().replace("127.0.0.1", "localhost");
    try (Connection secure = DriverManager.getConnection(named + ";tlsCertificate=" + own)) {
      Procedure bump = procedure(secure, "bump");
      assertEquals(
          5_000,
          IntStream.range(0, 5_000)
              .mapToObj(i -> bump.submit(1))
              .toList()
              .get(4_999)
              .get()
              .getObject(2));
      assertEquals(1 << 20, Outcome.of(secure, "SELECT ?", "x".repeat(1 << 20)).text().length());
    }
    refusal("08001", served.url() + ";tlsCertificate=" + own, "must be for 127.0.0.1");
    refusal("08001", named + ";tls=true", "tlsCertificate");
    refusal("08001", named + ";tlsCertificate=" + certificate("other"), "tlsCertificate");
    refusal("08001", named + ";tlsCertificate=" + folder.resolve("own.key"), "PEM");
    refusal("08001", named + ";insecureAllowPlaintext=true;tls=true", "tlsCertificate");
  }

  @Test
  void tlsIsNeverGivenUpUnasked() throws Exception {
    start(new ServerOptions());
    refusal("08001", served.url() + ";tls=true", "does not offer TLS");
    // Only the rule is asked about this address; nothing connects to it.
    InetAddress far = InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 1});
    String url = "jdbc:dgcc:tcp://far/dgcc";
    assertTrue(new ServerAddress(url, new Properties()).usesTls(far));
    assertFalse(
        new ServerAddress(url + ";insecureAllowPlaintext=true", new Properties()).usesTls(far));
    assertTrue(
        assertThrows(
                DbException.class,
                () -> new ServerAddress(url + ";tls=false", new Properties()).usesTls(far))
            .getMessage()
            .contains("insecureAllowPlaintext"));
  }

  @Test
  void aServerMustProveThatItKnowsTheUser() throws Exception {
    start(new ServerOptions());
    relay.loginToClient =
        message -> {
          if (message[8] == 12) {
            message[12] = (byte) (message[12] == 'A' ? 'B' : 'A');
          }
          return message;
        };
    refusal("08001", relay.url(), "could not prove");
    relay.loginToClient = message -> new byte[] {'R', 0, 0, 0, 8, 0, 0, 0, 0};
    refusal("08001", relay.url(), "does not log in");
  }

  @Test
  void aBadUrlSaysWhyAndShowsNoPassword() throws Exception {
    start(new ServerOptions().limit("connections", 1));
    String base = "jdbc:dgcc:tcp://127.0.0.1:" + served.port();
    assertInstanceOf(
        SQLInvalidAuthorizationSpecException.class,
        refusal("28000", base + "/dgcc;password=secret", "Wrong user"));
    refusal("28000", base + "/dgcc", "needs a password");
    refusal("90046", base.replace("//", "//dgcc:secret@"), "HOST:PORT");
    refusal("90046", base + "/dgcc?password=secret", "HOST:PORT");
    refusal("90046", base + ";password=a;secret", "semicolon");
    refusal("90046", base + ";password=a;b;secret", "semicolon");
    refusal("90113", base + ";password=a;secret=b", "semicolon");
    refusal("90113", base + ";wrokers=2;password=secret", "wrokers");
    refusal("90008", served.url() + ";connectTimeout=soon", "connectTimeout");
    refusal("90146", served.url().replace("/dgcc;", "/other;"), "other");
    try (Connection only = served.connect("")) {
      assertEquals(base + "/dgcc", only.getMetaData().getURL());
      assertFalse(only.toString().contains(Served.PASSWORD));
      refusal("53300", served.url(), "limit");
    }
  }

  @Test
  void aUrlReachesNeitherTheServersFilesNorItsSettings() throws Exception {
    start(new ServerOptions());
    run(served.owner, "CREATE USER clerk PASSWORD 'a;b'; GRANT EXECUTE ON PROCEDURE bump TO clerk");
    String clerk = served.url() + ";user=clerk;password=a\\;b";
    Path file = folder.resolve("out.sql");
    refusal("42501", clerk + ";INIT=SCRIPT TO '" + file + "'", "INIT");
    refusal("42501", clerk + ";MODE=MySQL", "");
    refusal("90008", clerk + ";lockTimeout=-1", "lockTimeout");
    assertFalse(Files.exists(file));
    try (Connection connection =
        DriverManager.getConnection(clerk + ";maxMemory=1K;DB_CLOSE_DELAY=0;priority=9")) {
      assertTrue(connection.getWarnings().getMessage().contains("maxMemory"));
      assertEquals("CLERK", connection.getMetaData().getUserName());
      assertEquals(1, procedure(connection, "bump").submit(1).get().getObject(2));
      assertFails("42501", () -> run(connection, "SELECT * FROM t"));
      assertFails("42501", () -> procedure(connection, "listing"));
      assertFalse(connection.isWrapperFor(Database.class));
      Procedure bump = procedure(connection, "bump");
      run(served.owner, "REVOKE EXECUTE ON PROCEDURE bump FROM clerk");
      assertCallFails("42501", bump.submit(1));
    }
    served.connect(";INIT=SCRIPT TO '" + file + "'").close();
    assertTrue(Files.exists(file));
  }

  @Test
  void aDataSourceLogsIn() throws Exception {
    start(new ServerOptions());
    DgccDataSource source = new DgccDataSource("jdbc:dgcc:tcp://localhost:" + served.port());
    source.setUser("dgcc");
    source.setPassword(Served.PASSWORD);
    source.setLoginTimeout(30);
    try (Connection connection = source.getConnection()) {
      assertEquals("DGCC", Outcome.of(connection, "SELECT CURRENT_USER").text());
    }
    assertFails("28000", () -> source.getConnection("dgcc", "wrong"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Asia/Kathmandu", "GMT+05:00", "Etc/GMT+5", "EST", "UTC"})
  void theSessionIsInTheClientsZone(String zone) throws Exception {
    start(new ServerOptions());
    String sql = "SELECT CAST(TIMESTAMP '2024-07-01 00:00:00' AS TIMESTAMP WITH TIME ZONE)";
    TimeZone own = TimeZone.getDefault();
    Connection remote;
    String expected;
    try {
      TimeZone.setDefault(TimeZone.getTimeZone(zone));
      remote = served.connect(";INIT=CREATE TABLE made AS " + sql);
      try (Connection embedded = DriverManager.getConnection("jdbc:dgcc:mem:")) {
        expected = Outcome.of(embedded, sql).text();
      }
    } finally {
      TimeZone.setDefault(own);
    }
    assertEquals(expected, query("SELECT * FROM made"));
    assertEquals(expected, Outcome.of(remote, sql).text());
    run(remote, "SET TIME ZONE '+01:00'; SET TIME ZONE LOCAL");
    assertEquals(expected, Outcome.of(remote, sql).text());
  }
}
