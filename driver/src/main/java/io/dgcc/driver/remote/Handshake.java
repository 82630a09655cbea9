package io.dgcc.driver.remote;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Wanted;
import io.dgcc.session.login.Scram;
import io.dgcc.session.login.ScramClient;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.cert.X509Certificate;
import java.util.function.Consumer;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's start-up, as a client: TLS, then SCRAM, in which the server proves itself too. */
final class Handshake {
  private static final int TLS_REQUEST = 1234 << 16 | 5679;
  private static final int VERSION_3_0 = 3 << 16;
  private static final int AUTHENTICATION_OK = 0;
  private static final int SASL = 10;
  private static final int SASL_CONTINUE = 11;
  private static final int SASL_FINAL = 12;
  private static final int LONGEST_MESSAGE = 10_000;

  private final ServerAddress address;
  private final ServerAddress.Node node;
  private Socket socket;
  private byte @Nullable [] binding;

  private Handshake(ServerAddress address, ServerAddress.Node node, Socket socket) {
    this.address = address;
    this.node = node;
    this.socket = socket;
  }

  /**
   * Connects to the first of the host's addresses that answers, with sockets that it first shows.
   */
  static Socket connect(ServerAddress address, ServerAddress.Node node, Consumer<Socket> made)
      throws IOException {
    IOException failure = null;
    for (InetAddress server : InetAddress.getAllByName(node.host())) {
      address.usesTls(server);
      Socket socket = new Socket();
      made.accept(socket);
      try {
        socket.setTcpNoDelay(true);
        socket.setKeepAlive(true);
        socket.connect(new InetSocketAddress(server, node.port()), address.connectMillis());
        return socket;
      } catch (IOException e) {
        socket.close();
        failure = e;
      }
    }
    throw requireNonNull(failure);
  }

  /** Goes as far as a stranger may. A node of a cluster refuses unless it is {@code wanted}. */
  @CanIgnoreReturnValue
  static Handshake greet(
      ServerAddress address, ServerAddress.Node node, Socket plain, Wanted wanted)
      throws IOException {
    Handshake handshake = new Handshake(address, node, plain);
    handshake.greet(address.usesTls(plain.getInetAddress()) ? handshake.encrypt() : null, wanted);
    return handshake;
  }

  /** Returns the certificate's binding. */
  private byte @Nullable [] encrypt() throws IOException {
    SSLSocketFactory factory = Trust.in(address.trustedCertificates());
    send(new byte[0], Ints.toByteArray(TLS_REQUEST));
    // Nothing is read ahead, so no plain byte can pass for an encrypted one.
    if (socket.getInputStream().read() != 'S') {
      throw new IOException(
          "it does not offer TLS; give it a certificate, or on a network that you trust set insecureAllowPlaintext=true");
    }
    SSLSocket secure = (SSLSocket) factory.createSocket(socket, node.host(), node.port(), true);
    SSLParameters parameters = secure.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    parameters.setProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
    secure.setSSLParameters(parameters);
    try {
      secure.startHandshake();
    } catch (SSLHandshakeException e) {
      throw new IOException(
          "its certificate must be for "
              + node.host()
              + ", and trusted by the JVM or named by tlsCertificate ("
              + e.getMessage()
              + ")",
          e);
    }
    socket = secure;
    return Scram.binding((X509Certificate) secure.getSession().getPeerCertificates()[0]);
  }

  private void greet(byte @Nullable [] offered, Wanted wanted) throws IOException {
    if (address.user().contains("\0")) {
      throw SqlState.WRONG_LOGIN.error("The name of a user cannot hold the character 0");
    }
    String parameters =
        String.join(
            "\0",
            "user",
            address.user(),
            "database",
            address.database,
            "_pq_.dgcc",
            Protocol.VERSION,
            Wanted.PARAMETER,
            wanted.name(),
            "",
            "");
    send(new byte[0], Bytes.concat(Ints.toByteArray(VERSION_3_0), parameters.getBytes(UTF_8)));
    boolean binds = Splitter.on('\0').splitToList(receive(SASL)).contains(Scram.BOUND_MECHANISM);
    binding = binds ? offered : null;
  }

  /** Returns the socket to go on with. */
  Socket logIn() throws IOException {
    ScramClient scram = new ScramClient(address.password(), binding);
    byte[] first = scram.first().getBytes(UTF_8);
    byte[] type = {'p'};
    send(
        type,
        Bytes.concat(
            (scram.mechanism() + "\0").getBytes(UTF_8), Ints.toByteArray(first.length), first));
    send(type, scram.prove(receive(SASL_CONTINUE)).getBytes(UTF_8));
    scram.verify(receive(SASL_FINAL));
    receive(AUTHENTICATION_OK);
    return socket;
  }

  private void send(byte[] type, byte[] body) throws IOException {
    socket
        .getOutputStream()
        .write(Bytes.concat(type, Ints.toByteArray(Integer.BYTES + body.length), body));
  }

  /** The text of the next message, which must be this step of the login. */
  @CanIgnoreReturnValue
  private String receive(int step) throws IOException {
    DataInputStream in = new DataInputStream(socket.getInputStream());
    int type = in.readUnsignedByte();
    if (type == 'E') {
      throw refusal(in);
    }
    byte[] body = type == 'R' ? body(in) : new byte[0];
    if (body.length < Integer.BYTES || Ints.fromByteArray(body) != step) {
      throw new IOException("it does not log in as a dgcc server does");
    }
    return new String(body, Integer.BYTES, body.length - Integer.BYTES, UTF_8);
  }

  private static byte[] body(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < Integer.BYTES || length > LONGEST_MESSAGE) {
      throw new IOException("it does not speak PostgreSQL's protocol");
    }
    byte[] body = new byte[length - Integer.BYTES];
    in.readFully(body);
    return body;
  }

  /** Reads the rest of an ErrorResponse. */
  static DbException refusal(DataInputStream in) throws IOException {
    String state = SqlState.CANNOT_CONNECT.code();
    String message = "The server refused the connection";
    for (String field : Splitter.on('\0').split(new String(body(in), UTF_8))) {
      if (field.startsWith("C")) {
        state = field.substring(1);
      } else if (field.startsWith("M")) {
        message = field.substring(1);
      }
    }
    return new DbException(state, message, null);
  }
}
