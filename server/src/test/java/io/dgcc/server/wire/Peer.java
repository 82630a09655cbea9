package io.dgcc.server.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.base.Splitter;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.server.message.Fields;
import io.dgcc.session.login.ScramClient;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A client that sends the protocol's messages as they are given, and shows the replies as lines. A
 * message is a letter and its fields, between bars:
 *
 * <pre>
 * Q sql     P name|sql|oids     B portal|statement|values|result formats     D S|name     C P|name
 * E portal|rows     S     H     X     d data     c     f reason
 * </pre>
 *
 * A value is text, NULL, or binary after an x. In data, \t, \n and \r are those characters.
 */
final class Peer implements AutoCloseable {
  static final int VERSION_3_0 = 3 << 16;
  private static final int PATIENCE_MILLIS = 60_000;

  final Socket socket;
  private final DataInputStream in;
  private byte[] key = {};
  private byte[] last = {};

  Peer(int port) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(PATIENCE_MILLIS);
    socket.setTcpNoDelay(true);
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  static byte[] greeting(int version, String... parameters) {
    byte[] body = (String.join("\0", parameters) + "\0\0").getBytes(UTF_8);
    return Bytes.concat(Ints.toByteArray(body.length + 8), Ints.toByteArray(version), body);
  }

  static byte[] frame(char type, byte[] body) {
    return Bytes.concat(new byte[] {(byte) type}, Ints.toByteArray(body.length + 4), body);
  }

  @CanIgnoreReturnValue
  Peer logIn() throws IOException {
    List<String> replies = attempt("dgcc", Running.PASSWORD, "TimeZone", "UTC");
    assertEquals("Z I", replies.get(replies.size() - 1), replies::toString);
    return this;
  }

  /** Tries to log in, and gives all that the server says after the proof. */
  List<String> attempt(String user, String password, String... more) throws IOException {
    List<String> parameters = new ArrayList<>(List.of("user", user, "database", "dgcc"));
    parameters.addAll(List.of(more));
    write(greeting(VERSION_3_0, parameters.toArray(String[]::new)));
    if ("R 10".equals(read())) {
      ScramClient scram = new ScramClient(password, null);
      write(frame('p', scram(scram, scram.first())));
      assertEquals("R 11", read());
      write(frame('p', scram.prove(challenge()).getBytes(UTF_8)));
    }
    return untilReady();
  }

  static byte[] scram(ScramClient client, String first) {
    return Bytes.concat(
        (client.mechanism() + "\0").getBytes(UTF_8),
        Ints.toByteArray(first.length()),
        first.getBytes(UTF_8));
  }

  /** The text of the last SCRAM message. */
  String challenge() {
    return new String(last, 4, last.length - 4, UTF_8);
  }

  /** Asks, on another connection, to cancel this one's statement. */
  void cancel(boolean withRightSecret) throws IOException {
    byte[] shown = key.clone();
    shown[shown.length - 1] ^= withRightSecret ? (byte) 0 : (byte) 1;
    try (Peer other = new Peer(socket.getPort())) {
      other.write(Bytes.concat(Ints.toByteArray(16), Ints.toByteArray(1234 << 16 | 5678), shown));
      assertEquals(List.of(), other.untilClosed());
    }
  }

  void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  void send(String... messages) throws IOException {
    write(encode(List.of(messages)));
  }

  /** Sends messages, of which the last is a query or a Sync, and gives the replies. */
  @CanIgnoreReturnValue
  List<String> ask(String... messages) throws IOException {
    send(messages);
    return untilReady();
  }

  static byte[] encode(List<String> messages) {
    return Bytes.concat(messages.stream().map(Peer::encode).toArray(byte[][]::new));
  }

  static byte[] encode(String message) {
    char type = message.charAt(0);
    String rest = message.substring(Math.min(2, message.length()));
    List<String> fields = Splitter.on('|').splitToList(rest + "|||");
    ByteArrayDataOutput out = ByteStreams.newDataOutput();
    switch (type) {
      case 'Q', 'f' -> string(rest, out);
      case 'd' ->
          out.write(
              rest.startsWith("x")
                  ? HexFormat.of().parseHex(rest.substring(1))
                  : rest.replace("\\t", "\t")
                      .replace("\\n", "\n")
                      .replace("\\r", "\r")
                      .getBytes(UTF_8));
      case 'P' -> {
        string(fields.get(0), out);
        string(fields.get(1), out);
        out.writeShort(items(fields.get(2)).size());
        items(fields.get(2)).forEach(oid -> out.writeInt(Integer.parseInt(oid)));
      }
      case 'B' -> bind(fields, out);
      case 'D', 'C' -> string(fields.get(0) + fields.get(1), out);
      case 'E' -> {
        string(fields.get(0), out);
        out.writeInt(fields.get(1).isEmpty() ? 0 : Integer.parseInt(fields.get(1)));
      }
      default -> {}
    }
    return frame(type, out.toByteArray());
  }

  private static void bind(List<String> fields, ByteArrayDataOutput out) {
    string(fields.get(0), out);
    string(fields.get(1), out);
    List<String> values = items(fields.get(2));
    out.writeShort(values.size());
    values.forEach(value -> out.writeShort(value.startsWith("x") ? 1 : 0));
    out.writeShort(values.size());
    for (String value : values) {
      byte[] bytes =
          value.startsWith("x")
              ? HexFormat.of().parseHex(value.substring(1))
              : value.getBytes(UTF_8);
      out.writeInt(value.equals("NULL") ? -1 : bytes.length);
      out.write(bytes, 0, value.equals("NULL") ? 0 : bytes.length);
    }
    out.writeShort(items(fields.get(3)).size());
    items(fields.get(3)).forEach(format -> out.writeShort(Integer.parseInt(format)));
  }

  private static List<String> items(String list) {
    return Splitter.on(';').omitEmptyStrings().splitToList(list);
  }

  private static void string(String text, ByteArrayDataOutput out) {
    out.write((text + "\0").getBytes(UTF_8));
  }

  List<String> untilReady() throws IOException {
    return until("Z ");
  }

  List<String> untilClosed() throws IOException {
    return until("never");
  }

  /** The replies up to one that starts so, or to the connection's end. */
  @CanIgnoreReturnValue
  List<String> until(String start) throws IOException {
    List<String> replies = new ArrayList<>();
    for (String reply = read(); reply != null; reply = reply.startsWith(start) ? null : read()) {
      replies.add(reply);
    }
    return replies;
  }

  /** The next reply, without what differs between servers; or null at the end. */
  @Nullable String read() throws IOException {
    char type;
    try {
      type = (char) in.readByte();
      last = new byte[in.readInt() - 4];
      in.readFully(last);
    } catch (EOFException | SocketException closed) {
      return null;
    }
    Fields body = new Fields(last);
    StringJoiner line = new StringJoiner(" ").add(String.valueOf(type));
    switch (type) {
      case 'K' -> key = last;
      case 'R', 'v' -> line.add(Integer.toString(body.int32()));
      case 'E', 'N' -> report(body, line);
      case 'T' -> {
        for (int i = body.count(); i > 0; i--) {
          line.add(
              "%s:%b:%d:%d:%d:%d:%d"
                  .formatted(
                      body.string(),
                      body.int32() != 0,
                      body.int16(),
                      body.int32(),
                      body.int16(),
                      body.int32(),
                      body.int16()));
        }
      }
      case 'D' -> {
        for (int i = body.count(); i > 0; i--) {
          int length = body.int32();
          line.add(length < 0 ? "NULL" : shown(body.slice(length).rest()));
        }
      }
      case 't' -> {
        for (int i = body.count(); i > 0; i--) {
          line.add(Integer.toString(body.int32()));
        }
      }
      case 'C' -> line.add(body.string());
      case 'S' -> line.add(body.string()).add(body.string());
      default -> line.add(shown(last));
    }
    return line.toString().strip();
  }

  private static void report(Fields body, StringJoiner line) {
    Map<Character, String> fields = new TreeMap<>();
    for (int code = body.int8(); code != 0; code = body.int8()) {
      fields.put((char) code, body.string());
    }
    line.add(fields.get('V')).add(fields.get('C'));
    fields
        .keySet()
        .retainAll(
            String.valueOf(fields.get('C')).matches("42P01|42703")
                ? List.of('P')
                : List.of('s', 't', 'c', 'n'));
    fields.forEach((code, value) -> line.add(code + "=" + value));
  }

  /** The last reply whole, with its message. */
  String lastReply() {
    return new String(last, UTF_8);
  }

  private static String shown(byte[] bytes) {
    String text = new String(bytes, ISO_8859_1);
    return text.chars()
            .allMatch(each -> (each >= ' ' && each <= '~') || each == '\t' || each == '\n')
        ? text.replace("\t", "\\t").replace("\n", "\\n")
        : "x" + HexFormat.of().formatHex(bytes);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
