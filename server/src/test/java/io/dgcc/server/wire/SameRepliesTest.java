package io.dgcc.server.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.server.ServerOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Scripts of messages get the same replies from dgcc as from PostgreSQL. */
@SuppressWarnings("NullAway.Init")
class SameRepliesTest {
  private static RealPostgres postgres;
  private static Running durable;
  private static Running inMemory;

  @BeforeAll
  static void start(@TempDir Path directory) throws Exception {
    postgres = new RealPostgres();
    durable = new Running("jdbc:dgcc:file:" + directory, new ServerOptions());
    inMemory = new Running();
  }

  @AfterAll
  static void stop() throws Exception {
    if (postgres != null) {
      postgres.stop();
      durable.close();
      inMemory.close();
    }
  }

  @TestFactory
  Stream<DynamicTest> eachScript() throws IOException {
    return Conversations.all().stream()
        .map(script -> DynamicTest.dynamicTest(script.title(), () -> compare(script.messages())));
  }

  private static void compare(List<String> messages) throws IOException {
    List<String> expected = replies(postgres.port, messages, false);
    assertTrue(expected.get(expected.size() - 1).matches("Z .|E FATAL.*"), expected::toString);
    assertSame(expected, replies(durable.port(), messages, false));
    assertSame(expected, replies(inMemory.port(), messages, true));
  }

  /** Shows only where they part. */
  private static void assertSame(List<String> expected, List<String> actual) {
    List<String> differences = new ArrayList<>();
    for (int i = 0; i < Math.max(expected.size(), actual.size()) && differences.size() < 5; i++) {
      String wanted = i < expected.size() ? expected.get(i) : "nothing";
      String got = i < actual.size() ? actual.get(i) : "nothing";
      if (!wanted.equals(got)) {
        differences.add("reply " + i + " is <" + got + ">, not <" + wanted + ">");
      }
    }
    assertEquals("", String.join("\n", differences));
  }

  /** Sends all at once, or a few bytes at a time. */
  private static List<String> replies(int port, List<String> messages, boolean inPieces)
      throws IOException {
    try (Peer peer = new Peer(port).logIn()) {
      for (String message : Conversations.PRELUDE) {
        assertTrue(peer.ask(message).stream().noneMatch(reply -> reply.startsWith("E")), message);
      }
      byte[] bytes = Peer.encode(Stream.concat(messages.stream(), Stream.of("X")).toList());
      int step = inPieces ? 7 : bytes.length;
      for (int at = 0; at < bytes.length; at += step) {
        peer.socket.getOutputStream().write(bytes, at, Math.min(step, bytes.length - at));
      }
      return peer.untilClosed();
    }
  }
}
