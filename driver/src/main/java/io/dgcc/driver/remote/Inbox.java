package io.dgcc.driver.remote;

import com.google.common.collect.ImmutableList;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.driver.protocol.Decoder;
import io.dgcc.driver.protocol.Layouts;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Response;
import io.dgcc.driver.protocol.SessionState;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a connection's messages, and gives each to what it answers. One thread reads at a time. */
final class Inbox {
  private static final Response[] KINDS = Response.values();
  private static final Response.Item[] ITEMS = Response.Item.values();
  private static final int BUFFER_BYTES = 16 << 10;
  private static final @Nullable Object[] NO_OUTPUTS = {};

  private final DataInputStream stream;
  private final Unanswered unanswered;
  private final Consumer<SessionState> states;
  private final Layouts.Reader ofReplies = new Layouts.Reader();
  private final Layouts.Reader ofAnswers = new Layouts.Reader();
  private boolean started;

  /** The result to which rows belong. */
  private @Nullable Rows result;

  private final AtomicLong pongs = new AtomicLong();
  private volatile boolean healthy;

  Inbox(InputStream stream, Unanswered unanswered, Consumer<SessionState> states) {
    this.stream = new DataInputStream(new BufferedInputStream(stream, BUFFER_BYTES));
    this.unanswered = unanswered;
    this.states = states;
  }

  long pongs() {
    return pongs.get();
  }

  /** What the last pong said. */
  boolean isHealthy() {
    return healthy;
  }

  void readMessage() throws IOException {
    if (!started && isRefusal()) {
      unanswered.lose(Handshake.refusal(stream), () -> 0);
      return;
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
    switch (in.constant(KINDS)) {
      case PART -> readItems(in, unanswered.oldestRequest());
      case REPLY -> {
        unanswered.replied(readItems(in, unanswered.oldestRequest()));
        result = null;
      }
      case ANSWERS -> readAnswers(in);
      case PONG -> {
        healthy = in.flag();
        pongs.incrementAndGet();
      }
      case FAREWELL -> {
        DbException reason = in.failure();
        long lastBegun = in.number();
        unanswered.lose(reason, () -> lastBegun);
      }
    }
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
        case LINE -> reply.lines.accept(in.text());
        case NOTE -> reply.notes.add(in.text());
        case STATE -> states.accept(SessionState.read(in));
        case FAILURE -> {
          return in.failure();
        }
      }
    }
    return null;
  }

  private void readAnswers(Decoder in) {
    List<Unanswered.Answer> answers = new ArrayList<>();
    while (in.left() > 0) {
      long number = in.number();
      answers.add(in.flag() ? success(number, in) : new Unanswered.Answer(number, in.failure()));
    }
    unanswered.answered(answers);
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
    List<Rows> results = in.flag() ? in.list(this::rows) : List.of();
    return new Unanswered.Answer(number, null, parameters, outputs, results);
  }

  private Rows rows(Decoder in) {
    ImmutableList<ResultColumn> columns = ofAnswers.columns(in);
    return new Rows(columns, in.list(row -> Layouts.row(row, columns)));
  }
}
