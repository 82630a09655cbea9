package io.dgcc.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.calcite.avatica.AvaticaSeverity;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.metrics.noop.NoopMetricsSystem;
import org.apache.calcite.avatica.proto.Common;
import org.apache.calcite.avatica.proto.Requests;
import org.apache.calcite.avatica.remote.Handler;
import org.apache.calcite.avatica.remote.JsonHandler;
import org.apache.calcite.avatica.remote.JsonService;
import org.apache.calcite.avatica.remote.LocalService;
import org.apache.calcite.avatica.remote.ProtobufHandler;
import org.apache.calcite.avatica.remote.ProtobufTranslationImpl;
import org.apache.calcite.avatica.remote.Service;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One request of Avatica's, in JSON or in Protocol Buffers. Its first bytes say which. */
final class Avatica {
  private static final Logger LOG = LoggerFactory.getLogger(Avatica.class);
  private static final byte[] PROTOBUF_NAME = "org.apache.calcite.avatica.".getBytes(UTF_8);
  private static final Pattern HUGE_EXPONENT = Pattern.compile("[eE][-+]?0*+\\d{5}");

  private final Service service;
  private final Caller caller;

  Avatica(Meta meta, Caller caller) {
    this.service = new LocalService(meta);
    this.caller = caller;
  }

  FullHttpResponse answer(byte[] body) {
    // The first field, after its tag and its length, is the name of the request's class.
    int end = Math.min(body.length, 2 + PROTOBUF_NAME.length);
    if (end > 2
        && body[0] == '\n'
        && Arrays.equals(body, 2, end, PROTOBUF_NAME, 0, PROTOBUF_NAME.length)) {
      Handler.HandlerResponse<byte[]> response = new Protobuf().apply(body);
      return Routes.of(
          HttpResponseStatus.valueOf(response.getStatusCode()),
          "application/octet-stream",
          response.getResponse());
    }
    Handler.HandlerResponse<String> response = new Json().apply(new String(body, UTF_8));
    return Routes.of(
        HttpResponseStatus.valueOf(response.getStatusCode()),
        "application/json",
        response.getResponse().getBytes(UTF_8));
  }

  /** What a client is told of a failure. Another's message could quote a password. */
  private static DbException explained(Throwable failure) {
    if (failure instanceof DbException known) {
      return known;
    } else if (failure instanceof DgccMeta.Fault fault) {
      LOG.error("An HTTP request failed", fault.getCause());
      return SqlState.INTERNAL_ERROR.error("The request failed; the server's log says why");
    }
    JsonLocation place =
        failure instanceof JsonProcessingException json ? json.getLocation() : null;
    return SqlState.PROTOCOL_VIOLATION.error(
        "This is not a valid request of Avatica's"
            + (place == null
                ? ""
                : ", at line " + place.getLineNr() + ", column " + place.getColumnNr()));
  }

  /** Avatica's own error would hold a stack trace. */
  private static Service.ErrorResponse error(DbException e) {
    return new Service.ErrorResponse(
        List.of(),
        e.getMessage(),
        Service.ErrorResponse.UNKNOWN_ERROR_CODE,
        e.sqlState(),
        AvaticaSeverity.ERROR,
        null);
  }

  /** The thin driver reads an error only under 500, and sends a Basic login only after a 401. */
  private int status(DbException e) {
    return (e.is(SqlState.WRONG_LOGIN) && !caller.sentPassword
            ? HttpResponseStatus.UNAUTHORIZED
            : e.is(SqlState.PROTOCOL_VIOLATION)
                ? HttpResponseStatus.BAD_REQUEST
                : HttpResponseStatus.INTERNAL_SERVER_ERROR)
        .code();
  }

  private final class Json extends JsonHandler {
    Json() {
      super(Avatica.this.service, NoopMetricsSystem.getInstance());
    }

    @Override
    public HandlerResponse<String> apply(String request) {
      try {
        screen(request);
        return super.apply(request);
      } catch (IOException | DbException | AssertionError e) {
        return failure(e);
      }
    }

    /** Decoding would load any class that a request names, and write out any number's zeros. */
    private static void screen(String request) throws IOException {
      try (JsonParser parser = JsonService.MAPPER.createParser(request)) {
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
          if (token != JsonToken.FIELD_NAME
              && token != JsonToken.VALUE_NULL
              && "clazz".equals(parser.currentName())) {
            throw SqlState.PROTOCOL_VIOLATION.error("A request may not name a class");
          } else if (token == JsonToken.VALUE_NUMBER_FLOAT
              && HUGE_EXPONENT.matcher(parser.getText()).find()) {
            throw SqlState.NUMBER_OUT_OF_RANGE.error("A number's exponent has at most four digits");
          }
        }
      }
    }

    @Override
    public HandlerResponse<String> convertToErrorResponse(Exception e) {
      return failure(e);
    }

    private HandlerResponse<String> failure(Throwable cause) {
      DbException e = explained(cause);
      return new HandlerResponse<>(JsonService.MAPPER.valueToTree(error(e)).toString(), status(e));
    }
  }

  private final class Protobuf extends ProtobufHandler {
    Protobuf() {
      super(Avatica.this.service, Translation.INSTANCE, NoopMetricsSystem.getInstance());
    }

    @Override
    public HandlerResponse<byte[]> apply(byte[] request) {
      try {
        return super.apply(request);
      } catch (AssertionError e) {
        return failure(e);
      }
    }

    @Override
    public HandlerResponse<byte[]> convertToErrorResponse(Exception e) {
      return failure(e);
    }

    private HandlerResponse<byte[]> failure(Throwable cause) {
      DbException e = explained(cause);
      try {
        return new HandlerResponse<>(Translation.INSTANCE.serializeResponse(error(e)), status(e));
      } catch (IOException inMemory) {
        throw new UncheckedIOException(inMemory);
      }
    }
  }

  /** Drops the signature that a request may carry, since decoding it loads the class it names. */
  private static final class Translation extends ProtobufTranslationImpl {
    static final Translation INSTANCE = new Translation();

    @Override
    public Service.Request parseRequest(byte[] bytes) throws IOException {
      Common.WireMessage message = Common.WireMessage.parseFrom(bytes);
      if (!message.getName().equals(Requests.ExecuteRequest.class.getName())) {
        return super.parseRequest(bytes);
      }
      Requests.ExecuteRequest.Builder request =
          Requests.ExecuteRequest.parseFrom(message.getWrappedMessage()).toBuilder();
      request.getStatementHandleBuilder().clearSignature();
      return super.parseRequest(
          message.toBuilder()
              .setWrappedMessage(request.build().toByteString())
              .build()
              .toByteArray());
    }
  }
}
