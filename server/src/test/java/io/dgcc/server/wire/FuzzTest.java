package io.dgcc.server.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import io.dgcc.planner.postgres.PgType;
import io.dgcc.server.ServerOptions;
import io.dgcc.server.format.Decoder;
import io.dgcc.server.message.Fields;
import io.dgcc.session.login.ScramClient;
import io.dgcc.storage.error.DbException;
import java.io.IOException;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * Damaged messages get a clear error or a closed connection. {@code -Dfuzz.rounds} and {@code
 * -Dfuzz.seed} change the run.
 */
class FuzzTest {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 150);
  private static final long SEED = Long.getLong("fuzz.seed", 1);
  private static final int[] EDGES = {
    0, 1, -1, -2, 4, 0x7FFF, 0xFFFF, 1 << 20, Integer.MAX_VALUE, Integer.MIN_VALUE
  };

  /**
   * A length that makes the server wait for more is filled by these, which then end the connection.
   */
  private static final byte[] FILLER = new byte[10_100];

  private static byte[] damaged(byte[] bytes, Random random) {
    int at = random.nextInt(bytes.length + 1);
    byte[] head = Arrays.copyOf(bytes, at);
    byte[] edge = Ints.toByteArray(EDGES[random.nextInt(EDGES.length)]);
    byte[] put =
        switch (random.nextInt(5)) {
          case 0 -> edge;
          case 1 -> Arrays.copyOfRange(edge, 2, 4);
          case 2 -> new byte[] {(byte) random.nextInt()};
          case 3 -> new byte[] {(byte) "\0\\\"'(),;$\n\r\t{}-.9".charAt(random.nextInt(17))};
          default -> new byte[0];
        };
    int cut = random.nextInt(4) == 0 ? random.nextInt(8) : put.length;
    return Bytes.concat(
        head, put, Arrays.copyOfRange(bytes, Math.min(bytes.length, at + cut), bytes.length));
  }

  private static List<String> outcome(Peer peer, byte[] bytes, String round) throws IOException {
    try {
      peer.write(Bytes.concat(bytes, FILLER));
    } catch (SocketException closedAlready) {
      // What it said before is read below.
    }
    List<String> replies = peer.untilClosed();
    assertFalse(
        replies.stream().anyMatch(reply -> reply.matches("E \\w+ XX.*")),
        () -> round + ": " + replies);
    return replies;
  }

  @Test
  void damagedConversations() throws Exception {
    List<Conversations.Script> scripts = Conversations.all();
    Set<String> errors = new HashSet<>();
    try (Running running = new Running(new ServerOptions().limit("message-bytes", 10_000));
        Peer bystander = running.peer()) {
      for (long seed = SEED; seed < SEED + ROUNDS; seed++) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        Conversations.PRELUDE.forEach(
            message -> assertEquals(List.of(), errorsOf(bystander, message)));
        List<byte[]> messages = new ArrayList<>();
        for (String message : scripts.get(random.nextInt(scripts.size())).messages()) {
          byte[] whole = Peer.encode(message);
          int dice = random.nextInt(60);
          messages.add(
              dice == 0
                  ? damaged(whole, random)
                  : dice < 20
                      ? Peer.frame(
                          message.charAt(0),
                          damaged(Arrays.copyOfRange(whole, 5, whole.length), random))
                      : whole);
          if (dice > 56) {
            messages.add(messages.get(random.nextInt(messages.size())));
          }
        }
        try (Peer peer = running.peer()) {
          List<String> replies =
              outcome(peer, Bytes.concat(messages.toArray(byte[][]::new)), "-Dfuzz.seed=" + seed);
          replies.stream().filter(reply -> reply.startsWith("E ")).forEach(errors::add);
        }
      }
    }
    assertTrue(errors.contains("E FATAL 08P01"), errors::toString);
  }

  private static List<String> errorsOf(Peer peer, String message) {
    try {
      List<String> replies = peer.ask(message);
      return replies.contains("Z I")
          ? replies.stream().filter(reply -> reply.startsWith("E")).toList()
          : List.of("closed");
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void damagedLogins() throws Exception {
    ScramClient scram = new ScramClient("", null);
    byte[] login =
        Bytes.concat(
            Peer.greeting(Peer.VERSION_3_0, "user", "dgcc"),
            Peer.frame('p', Peer.scram(scram, "n,,n=,r=nonce")),
            Peer.frame('p', "c=biws,r=nonce,p=AAAA".getBytes(StandardCharsets.UTF_8)));
    try (Running running = new Running()) {
      for (long seed = SEED; seed < SEED + ROUNDS; seed++) {
        try (Peer peer = new Peer(running.port())) {
          assertFalse(
              outcome(
                      peer,
                      damaged(login, new Random(seed * 0x9E3779B97F4A7C15L)),
                      "-Dfuzz.seed=" + seed)
                  .contains("R 0"));
        }
      }
      running.peer().close();
    }
  }

  @Test
  void damagedValues() {
    List<String> texts =
        List.of(
            "-12.5e3",
            "2020-02-03 04:05:06.7+08",
            "{{1,NULL},{\"a\\\"\",2}}",
            "\\x00ff",
            "1 day 02:03:04",
            "{\"a\":[1]}",
            "23:59:59",
            "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11");
    List<PgType> types = List.of(PgType.values());
    int refused = 0;
    Random random = new Random(SEED);
    for (int round = 0; round < 100 * ROUNDS; round++) {
      PgType type = types.get(random.nextInt(types.size()));
      boolean array = type.arrayOid() != 0 && random.nextBoolean();
      boolean binary = random.nextBoolean();
      byte[] bytes =
          binary
              ? new byte[type.length() < 0 ? 8 : Math.min(type.length(), 16)]
              : texts.get(random.nextInt(texts.size())).getBytes(StandardCharsets.UTF_8);
      if (array && binary) {
        byte[] one = Ints.toByteArray(1);
        bytes =
            Bytes.concat(
                one,
                one,
                Ints.toByteArray(type.oid()),
                one,
                one,
                Ints.toByteArray(bytes.length),
                bytes);
      }
      try {
        Object unused =
            Decoder.of(array ? type.arrayOid() : type.oid())
                .read(new Fields(damaged(damaged(bytes, random), random)), binary, ZoneOffset.UTC);
      } catch (DbException clear) {
        refused++;
      }
    }
    assertTrue(refused > 0 && refused < 100 * ROUNDS);
  }
}
