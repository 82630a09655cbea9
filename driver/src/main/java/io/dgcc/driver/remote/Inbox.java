package io.dgcc.driver.remote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.protocol.Decoder;
import io.dgcc.driver.protocol.Layouts;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Response;
import io.dgcc.driver.protocol.Resumption;
import io.dgcc.driver.protocol.SessionState;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a connection's messages, and gives each to what it answers. One thread reads at a time. */
final class Inbox {
  private static final Response[] KINDS = Response.values();
  private static final Response.Item[] ITEMS = Response.Item.values();
  private static final int BUFFER_BYTES = 16 << 10;
  private static final @Nullable Object[] NO_OUTPUTS = {};

  /** Why the server has ended the session, and the last number that it may have begun. */
  record Farewell(DbException reason, long lastBegun) {}

  private final DataInputStream stream;

  private final Layouts.Reader ofReplies = new Layouts.Reader();
  private final Layouts.Reader ofAnswers = new Layouts.Reader();
  private boolean started;

  /** The result to which rows belong. */
  private @Nullable Rows result;

  private boolean wasPong;
  private long readBytes;
  private volatile boolean healthy = true;

  Inbox(InputStream stream) {
    this.stream = new DataInputStream(new BufferedInputStream(stream, BUFFER_BYTES));
  }

  /** Whether the last message was a pong. */
  boolean wasPong() {
    return wasPong;
  }

  long readBytes() {
    return readBytes;
  }

  /** What the last pong said, unless an answer has come since. */
  boolean isHealthy() {
    return healthy;
  }

  /**
   * Reads a message. The consumer has each whole reply before the thread that asked for it does.
   */
  @Nullable Farewell readMessage(Unanswered unanswered, Consumer<Reply> replies)
      throws IOException {
    if (!started && isRefusal()) {
      return new Farewell(Handshake.refusal(stream), 0);
    }
    started = true;
    int length = stream.readInt();
    if (length <= 0) {
      throw Protocol.violation("its length is " + length);
    }
    // This takes memory only as the bytes come.
    byte[] body = stream.readNBytes(length);
    if (body.length < length) {
      throw new EOFException();
    }
    Decoder in = new Decoder(body);
    Response kind = in.constant(KINDS);
    readBytes += length;
    wasPong = kind == Response.PONG;
    switch (kind) {
      case PART -> readItems(in, unanswered.oldestRequest());
      case REPLY -> {
        Reply reply = unanswered.oldestRequest();
        DbException failure = readItems(in, reply);
        replies.accept(reply);
        unanswered.replied(failure);
        result = null;
      }
      case ANSWERS -> unanswered.answered(readAnswers(in));
      case PONG -> healthy = in.flag();
      case FAREWELL -> {
        return new Farewell(in.failure(), in.number());
      }
    }
    if (!wasPong && !healthy) {
      healthy = true;
    }
    return null;
  }

  /** A server may still refuse in PostgreSQL's way after the login, as when it is full. */
  private boolean isRefusal() throws IOException {
    stream.mark(1);
    if (stream.read() == 'E') {
      return true;
    }
    stream.reset();
    return false;
  }

  /** Returns the request's failure, which is its last item. */
  @CanIgnoreReturnValue
  private @Nullable DbException readItems(Decoder in, Reply reply) {
    while (in.left() > 0) {
      switch (in.constant(ITEMS)) {
        case VALUE -> reply.items.add(in.value());
        case RESULT -> {
          result = new Rows(ofReplies.columns(in), new ArrayList<>());
          reply.items.add(new Reply.Result(result, in.number()));
        }
        case ROW -> {
          if (result == null) {
            throw Protocol.violation("a row belongs to no result");
          }
          result.rows().add(Layouts.row(in, result.columns()));
        }
        case COUNT -> reply.items.add(new Reply.Count(in.number(), in.flag()));
        case PARAMETERS -> reply.items.add(new Reply.Parameters(ofReplies.parameters(in)));
        case REFUSAL -> reply.items.add(in.failure());
        case LINE -> reply.line(in.text());
        case NOTE -> reply.notes.add(in.text());
        case STATE -> reply.state = SessionState.read(in);
        case KEEPSAKE -> {
          reply.keepsakes = new HashMap<>(reply.keepsakes);
          reply.keepsakes.put(Math.min(in.size(), Resumption.KEEPSAKES), in.bytes());
        }
        case FAILURE -> {
          return in.failure();
        }
      }
    }
    return null;
  }

  private List<Unanswered.Answer> readAnswers(Decoder in) {
    List<Unanswered.Answer> answers = new ArrayList<>();
    while (in.left() > 0) {
      long number = in.number();
      answers.add(in.flag() ? success(number, in) : new Unanswered.Answer(number, in.failure()));
    }
    return answers;
  }

  private Unanswered.Answer success(long number, Decoder in) {
    List<Parameter> parameters = ofAnswers.parameters(in);
    @Nullable Object[] outputs = NO_OUTPUTS;
    for (int i = 0; i < parameters.size(); i++) {
      if (parameters.get(i).out()) {
        outputs = outputs.length == 0 ? new Object[parameters.size()] : outputs;
        outputs[i] = in.value();
        Layouts.check(outputs[i], parameters.get(i).type());
      }
    }
    List<Rows> results = in.flag() ? in.list(ofAnswers::rows) : List.of();
    return new Unanswered.Answer(number, null, parameters, outputs, results);
  }
}
