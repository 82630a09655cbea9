package io.dgcc.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dgcc.server.host.Channels;
import io.dgcc.server.host.Host;
import io.dgcc.storage.error.SqlState;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.cookie.Cookie;
import io.netty.handler.codec.http.cookie.ServerCookieDecoder;
import java.net.InetAddress;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Whoever sent one request. A worker owns it, but for {@link #leave}. */
final class Caller {
  static final String COOKIE = "dgcc";

  private static final String BASIC = "Basic ";

  final HttpRequest request;
  private final Host host;
  private final Channel channel;
  private final InetAddress address;
  private @Nullable String user;
  private volatile @Nullable Runnable cancel;

  /** What the answer is to give it as its cookie, if anything. */
  @Nullable String newCookie;

  /** Whether the request's body holds a login. */
  boolean sentPassword;

  Caller(Host host, Channel channel, HttpRequest request) {
    this.host = host;
    this.channel = channel;
    this.address = Channels.peer(channel);
    this.request = request;
  }

  /**
   * The user of its Authorization header, or null if it has none. Throws 28000 if that is wrong.
   */
  @Nullable String user() {
    String header = request.headers().get(HttpHeaderNames.AUTHORIZATION);
    if (user == null && header != null) {
      String login = decode(header);
      int colon = login.indexOf(':');
      if (colon < 0) {
        throw SqlState.WRONG_LOGIN.error(
            "The Authorization header must be that of Basic authentication");
      }
      logIn(login.substring(0, colon), login.substring(colon + 1));
    }
    return user;
  }

  private static String decode(String header) {
    try {
      return header.regionMatches(true, 0, BASIC, 0, BASIC.length())
          ? new String(Base64.getDecoder().decode(header.substring(BASIC.length()).strip()), UTF_8)
          : "";
    } catch (IllegalArgumentException notBase64) {
      return "";
    }
  }

  void logIn(String name, String password) {
    host.logins().check(name, password, address);
    admit();
    user = name;
  }

  /** Counts its socket as that of somebody who has logged in. */
  void admit() {
    host.admit(channel);
  }

  @Nullable String cookie() {
    String header = request.headers().get(HttpHeaderNames.COOKIE, "");
    return ServerCookieDecoder.LAX.decodeAll(header).stream()
        .filter(cookie -> cookie.name().equals(COOKIE))
        .map(Cookie::value)
        .findFirst()
        .orElse(null);
  }

  /** Says what stops its work, should its socket close before the answer. */
  void cancelWith(@Nullable Runnable action) {
    cancel = action;
  }

  void leave() {
    Runnable action = cancel;
    if (action != null) {
      action.run();
    }
  }
}
