package io.dgcc.server.startup;

import com.google.common.base.Enums;
import io.dgcc.driver.protocol.Wanted;
import io.dgcc.server.host.Cancels;
import io.dgcc.server.host.Channels;
import io.dgcc.server.host.Host;
import io.dgcc.server.host.Logins;
import io.dgcc.server.host.Tls;
import io.dgcc.server.message.Fields;
import io.dgcc.server.message.PgState;
import io.dgcc.server.message.Replies;
import io.dgcc.session.login.Scram;
import io.dgcc.session.login.ScramServer;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Leads a connection to its login, on its event loop. It then leaves the pipeline, and what it has
 * not read goes to the handlers that came after it.
 */
public final class Startup extends ByteToMessageDecoder {
  private static final int VERSION_3_0 = 3 << 16;
  private static final int CANCEL_REQUEST = 1234 << 16 | 5678;
  private static final int TLS_REQUEST = 1234 << 16 | 5679;
  private static final int GSS_REQUEST = 1234 << 16 | 5680;
  private static final int AUTHENTICATION_OK = 0;
  private static final int SASL = 10;
  private static final int SASL_CONTINUE = 11;
  private static final int SASL_FINAL = 12;

  /** The most that a stranger's message may hold. */
  private static final int MESSAGE_BYTES = 10_000;

  private enum State {
    GREETING,
    FIRST_PROOF,
    LAST_PROOF,
    CLOSED
  }

  private final Host host;
  private final Channel channel;
  private final Consumer<Login> next;
  private final Replies out = new Replies();
  private final Map<String, String> parameters = new LinkedHashMap<>();
  private State state = State.GREETING;
  private boolean askedForTls;
  private boolean askedForGss;
  private @Nullable Tls tls;
  private @Nullable ScramServer scram;

  /** Makes a handler, after which {@code next} adds those of the protocol to the pipeline's end. */
  public Startup(Host host, Channel channel, Consumer<Login> next) {
    this.host = host;
    this.channel = channel;
    this.next = next;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> none) {
    try {
      if (state == State.CLOSED) {
        in.skipBytes(in.readableBytes());
        return;
      }
      Fields message = read(in);
      if (message == null) {
        return;
      } else if (state == State.GREETING) {
        greet(message, in.isReadable());
      } else if (state == State.FIRST_PROOF) {
        challenge(message);
      } else {
        conclude(message);
      }
    } catch (DbException failure) {
      boolean wrongPassword =
          failure.is(SqlState.WRONG_LOGIN)
              && state == State.LAST_PROOF
              && !parameters.containsKey(Login.OWN_PROTOCOL);
      out.fatal(
          wrongPassword ? PgState.WRONG_PASSWORD.code() : failure.sqlState(),
          String.valueOf(failure.getMessage()));
      state = State.CLOSED;
      in.skipBytes(in.readableBytes());
      Channels.sendLast(channel, out.take(channel.alloc()));
    }
  }

  /** The next message, if all of it has come. A greeting has no byte for its type. */
  private @Nullable Fields read(ByteBuf in) {
    int start = state == State.GREETING ? 0 : 1;
    if (in.readableBytes() < start + Integer.BYTES) {
      return null;
    } else if (start > 0 && in.getByte(in.readerIndex()) != 'p') {
      throw Fields.violation("A SCRAM message must come next");
    }
    int length = in.getInt(in.readerIndex() + start);
    if (length < Integer.BYTES || length > MESSAGE_BYTES) {
      throw Fields.violation(
          "This port speaks PostgreSQL's protocol, whose messages have at most "
              + MESSAGE_BYTES
              + " bytes before the login");
    } else if (in.readableBytes() < start + length) {
      return null;
    }
    byte[] body = new byte[length - Integer.BYTES];
    in.skipBytes(start + Integer.BYTES).readBytes(body);
    return new Fields(body);
  }

  private void greet(Fields message, boolean moreHasCome) {
    int version = message.int32();
    if (version == CANCEL_REQUEST) {
      if (message.left() == 2 * Integer.BYTES) {
        host.cancels().cancel(new Cancels.Key(message.int32(), message.int32()));
      }
      state = State.CLOSED;
      Channels.close(channel);
    } else if (version == TLS_REQUEST && !askedForTls) {
      askedForTls = true;
      encrypt(moreHasCome);
    } else if (version == GSS_REQUEST && !askedForGss) {
      askedForGss = true;
      out.int8('N');
      send();
    } else if (version >>> 16 == 3) {
      start(version, message);
    } else {
      throw DbException.unsupported(
          "Version "
              + (version >>> 16)
              + "."
              + (version & 0xFFFF)
              + " of the protocol, in place of 3.0,");
    }
  }

  private void encrypt(boolean moreHasCome) {
    tls = host.tls();
    if (tls != null && moreHasCome) {
      // Anybody on the way could have put those bytes there.
      throw Fields.violation("Plain bytes follow the request for TLS");
    }
    out.int8(tls == null ? 'N' : 'S');
    send();
    if (tls != null) {
      channel.pipeline().addFirst(tls.handler(channel, host.workers()));
    }
  }

  private void start(int version, Fields message) {
    List<String> unknown = new ArrayList<>();
    for (String name = message.string(); !name.isEmpty(); name = message.string()) {
      String value = message.string();
      if (name.startsWith("_pq_.") && !name.equals(Login.OWN_PROTOCOL)) {
        unknown.add(name);
      } else {
        parameters.put(name, value);
      }
    }
    message.end();
    if (version != VERSION_3_0 || !unknown.isEmpty()) {
      out.begin('v').int32(VERSION_3_0).int32(unknown.size());
      unknown.forEach(out::string);
      out.end();
    }
    if (user().isEmpty()) {
      throw SqlState.WRONG_LOGIN.error("The start-up message names no user");
    } else if (tls == null && host.requiresTls()) {
      throw SqlState.WRONG_LOGIN.error("This server takes only connections that use TLS");
    }
    String wanted = parameters.get(Wanted.PARAMETER);
    if (wanted != null) {
      Enums.getIfPresent(Wanted.class, wanted).or(Wanted.ANY).check(host.database());
    }
    out.begin('R').int32(SASL);
    if (binding() != null) {
      out.string(Scram.BOUND_MECHANISM);
    }
    out.string(Scram.MECHANISM).int8(0).end();
    state = State.FIRST_PROOF;
    send();
  }

  private String user() {
    return parameters.getOrDefault("user", "");
  }

  private byte @Nullable [] binding() {
    return tls == null ? null : tls.binding();
  }

  private void challenge(Fields message) {
    String mechanism = message.string();
    String first = message.slice(message.int32()).restAsText();
    message.end();
    scram = new ScramServer(host.logins().verifier(user()), binding(), mechanism, first);
    out.begin('R').int32(SASL_CONTINUE).text(scram.challenge()).end();
    state = State.LAST_PROOF;
    send();
  }

  private void conclude(Fields message) {
    String last = Objects.requireNonNull(scram).conclude(message.restAsText());
    host.logins().settle(user(), Channels.peer(channel), last != null);
    out.begin('R').int32(SASL_FINAL).text(Objects.requireNonNull(last)).end();
    out.begin('R').int32(AUTHENTICATION_OK).end();
    String database = parameters.getOrDefault("database", "");
    if (!database.isEmpty() && !database.equalsIgnoreCase(Logins.DGCC)) {
      throw new DbException(
          parameters.containsKey(Login.OWN_PROTOCOL)
              ? SqlState.DATABASE_NOT_FOUND.code()
              : PgState.NO_SUCH_DATABASE.code(),
          "There is no database "
              + Literals.excerpt(database)
              + "; this server's is named "
              + Logins.DGCC,
          null);
    }
    host.admit(channel);
    send();
    next.accept(new Login(channel, user(), parameters));
    channel.pipeline().remove(this);
  }

  private void send() {
    Channels.send(channel, out.take(channel.alloc()));
  }

  /** A stranger's broken socket or handshake is not worth a line in the log. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    state = State.CLOSED;
    Channels.close(channel);
  }
}
