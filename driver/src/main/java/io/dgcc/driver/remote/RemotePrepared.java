package io.dgcc.driver.remote;

import static java.util.Objects.requireNonNull;

import io.dgcc.driver.backend.Expect;
import io.dgcc.driver.backend.KeyRequest;
import io.dgcc.driver.backend.PreparedRunner;
import io.dgcc.driver.backend.ResultSink;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.PreparedText;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Request;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.storage.error.DbException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A prepared text. The server keeps nothing for it that this cannot send again. */
final class RemotePrepared extends RemoteRunner implements PreparedRunner {
  private final PreparedText text;
  private final int markerCount;
  private List<Parameter> parameters;

  /** The version under which the parameters were described, unless they are in doubt. */
  private @Nullable Object described;

  private boolean keepsOutputs;
  private boolean wasOld;
  private @Nullable List<Parameter> ranAs;
  private @Nullable Object[] outputs = {};

  RemotePrepared(RemoteBackend backend, String sql) {
    super(backend);
    Reply reply = backend.line.ask(Request.PREPARE, out -> out.text(checked(sql)));
    text = new PreparedText(sql, reply.take(String.class));
    parameters = reply.take(Reply.Parameters.class).list();
    described = version();
    markerCount = parameters.size();
  }

  private void writeText(Encoder out) {
    backend.line.outbox.writeText(out, text);
  }

  private List<Parameter> takeParameters(Reply reply) {
    List<Parameter> list = reply.take(Reply.Parameters.class).list();
    if (list.size() != markerCount) {
      throw Protocol.violation("the parameters are not the statement's");
    }
    return list;
  }

  @Override
  public int markerCount() {
    return markerCount;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // A version is one object.
  public List<Parameter> parameters() {
    if (described != version()) {
      parameters = takeParameters(backend.line.ask(Request.PARAMETERS, this::writeText));
      described = version();
    }
    return parameters;
  }

  @Override
  public List<ResultColumn> columns() {
    return backend
        .line
        .ask(Request.COLUMNS, this::writeText)
        .take(Reply.Result.class)
        .rows()
        .columns();
  }

  @Override
  public Object version() {
    return backend.version();
  }

  @Override
  public void refresh() {
    described = null;
  }

  @Override
  public void keepOutputs() {
    keepsOutputs = true;
  }

  @Override
  public void begin(@Nullable KeyRequest request) {
    super.begin(request);
    ranAs = null;
    wasOld = false;
  }

  @Override
  public boolean run(@Nullable Object[] arguments, Expect expect, ResultSink results) {
    // Values that were given by name, or left unset, suit only the routine as it was described.
    long catalog = keepsOutputs && !wasOld ? backend.version().catalog() : Protocol.NONE;
    Reply reply =
        exchange(
            Request.RUN_PREPARED,
            List.of(text.sql()),
            out -> {
              writeText(out);
              writeLimits(out)
                  .constant(expect)
                  .flag(keepsOutputs)
                  .number(catalog)
                  .values(arguments);
            });
    takeResults(reply, results);
    if (!reply.checked().take(Boolean.class)) {
      if (catalog == Protocol.NONE) {
        throw Protocol.violation("a statement was not run");
      }
      wasOld = true;
      return false;
    }
    if (reply.take(Boolean.class)) {
      List<Parameter> ran = takeParameters(reply);
      outputs = ran.stream().map(parameter -> reply.take(parameter.type())).toArray();
      ranAs = ran;
    }
    takeKeys(reply);
    return true;
  }

  @Override
  public long[] runBatch(List<@Nullable Object[]> entries, List<DbException> failures) {
    return runBatch(
        Request.BATCH_PREPARED,
        this::writeText,
        entries,
        Encoder::values,
        some -> List.of(text.sql()),
        failures);
  }

  @Override
  public boolean hasOutputs() {
    return ranAs != null;
  }

  @Override
  public Parameter ranAs(int marker) {
    return requireNonNull(ranAs).get(marker);
  }

  @Override
  public @Nullable Object output(int marker) {
    return outputs[marker];
  }
}
