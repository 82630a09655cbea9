package io.dgcc.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import io.dgcc.server.host.Host;
import io.dgcc.session.Client;
import io.dgcc.session.Setting;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Decides what a request is for, and answers it. Its methods may block. */
final class Routes {
  private final Host host;
  private final Connections connections;

  Routes(Host host, Connections connections) {
    this.host = host;
    this.connections = connections;
  }

  FullHttpResponse answer(Caller caller, byte[] body) {
    HttpMethod method = caller.request.method();
    String path = Splitter.on('?').split(caller.request.uri()).iterator().next();
    boolean read = method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD);
    if (caller.request.headers().contains(HttpHeaderNames.ORIGIN)) {
      // A browser would add a login that it remembers to what any page makes it send.
      return text(HttpResponseStatus.FORBIDDEN, "Web pages may not use this port");
    } else if (!Set.of("/", "/health", "/metrics").contains(path)) {
      return text(
          HttpResponseStatus.NOT_FOUND, "There are only POST /, GET /health and GET /metrics");
    } else if (path.equals("/") ? !method.equals(HttpMethod.POST) : !read) {
      String allowed = path.equals("/") ? "POST" : "GET, HEAD";
      FullHttpResponse response =
          text(HttpResponseStatus.METHOD_NOT_ALLOWED, path + " takes " + allowed);
      response.headers().set(HttpHeaderNames.ALLOW, allowed);
      return response;
    }
    return switch (path) {
      case "/health" -> health();
      case "/metrics" -> metrics(caller);
      default -> avatica(caller, body);
    };
  }

  private FullHttpResponse health() {
    try {
      return host.database().engine().refusal() == null
          ? text(HttpResponseStatus.OK, "ok")
          : text(HttpResponseStatus.SERVICE_UNAVAILABLE, "stopped");
    } catch (DbException notServing) {
      return refusal(notServing);
    }
  }

  /** The answer to a caller that neither logs in nor has an open connection; else nothing. */
  Optional<FullHttpResponse> refusalOfStranger(Caller caller) {
    try {
      connections.userOf(caller);
      return Optional.empty();
    } catch (DbException e) {
      return Optional.of(refusal(e));
    }
  }

  private FullHttpResponse metrics(Caller caller) {
    try {
      String user = caller.user();
      if (user == null) {
        throw SqlState.WRONG_LOGIN.error("The figures need an administrator's login");
      }
      Client client = Client.logIn(host.database(), user, Map.of(Setting.READS, "stale"));
      try {
        client.requireAdmin("reading the figures");
      } finally {
        client.close();
      }
      byte[] figures = Metrics.of(host, connections.count()).getBytes(UTF_8);
      return of(HttpResponseStatus.OK, "text/plain; version=0.0.4; charset=utf-8", figures);
    } catch (DbException e) {
      return refusal(e);
    }
  }

  private static FullHttpResponse refusal(DbException e) {
    HttpResponseStatus status =
        e.is(SqlState.WRONG_LOGIN)
            ? HttpResponseStatus.UNAUTHORIZED
            : e.is(SqlState.NOT_PERMITTED)
                ? HttpResponseStatus.FORBIDDEN
                : e.is(SqlState.NOT_LEADER)
                    ? HttpResponseStatus.SERVICE_UNAVAILABLE
                    : HttpResponseStatus.INTERNAL_SERVER_ERROR;
    return text(status, e.sqlState() + " " + e.getMessage());
  }

  private FullHttpResponse avatica(Caller caller, byte[] body) {
    FullHttpResponse response = new Avatica(new DgccMeta(connections, caller), caller).answer(body);
    if (caller.newCookie != null) {
      response
          .headers()
          .set(
              HttpHeaderNames.SET_COOKIE,
              "%s=%s; Path=/; HttpOnly; SameSite=Strict%s"
                  .formatted(
                      Caller.COOKIE, caller.newCookie, host.tls() == null ? "" : "; Secure"));
    }
    return response;
  }

  static FullHttpResponse text(HttpResponseStatus status, String line) {
    return of(status, "text/plain; charset=utf-8", (line + "\n").getBytes(UTF_8));
  }

  static FullHttpResponse of(HttpResponseStatus status, String type, byte[] body) {
    FullHttpResponse response =
        new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
    HttpUtil.setContentLength(response, body.length);
    response
        .headers()
        .set(HttpHeaderNames.CONTENT_TYPE, type)
        .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .set("x-content-type-options", "nosniff");
    if (status.equals(HttpResponseStatus.UNAUTHORIZED)) {
      response
          .headers()
          .set(HttpHeaderNames.WWW_AUTHENTICATE, "Basic realm=\"dgcc\", charset=\"UTF-8\"");
    }
    return response;
  }
}
