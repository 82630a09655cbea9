package io.dgcc.server.remote;

import io.dgcc.driver.backend.ResultSink;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Layouts;
import io.dgcc.driver.protocol.Response;
import io.dgcc.driver.protocol.SessionState;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the reply to a request. A long one leaves in parts, no faster than the client reads. */
final class ReplyWriter implements ResultSink {
  private final Outlet outlet;
  private final Cursors cursors;
  private final Encoder out = new Encoder();
  private final Layouts.Writer layouts = new Layouts.Writer();

  /** Whether an item is half written, so that nothing can follow it. */
  private boolean torn;

  ReplyWriter(Outlet outlet, Cursors cursors) {
    this.outlet = outlet;
    this.cursors = cursors;
    out.begin(Response.REPLY);
  }

  private void item(Response.Item item, Consumer<Encoder> fields) {
    if (torn) {
      throw SqlState.MEMORY_LIMIT.error("The server could not write a reply");
    } else if (out.length() >= Outlet.PART_BYTES) {
      outlet.awaitRoom();
      out.relabel(Response.PART);
      end();
    }
    torn = true;
    fields.accept(out.constant(item));
    torn = false;
  }

  void end() {
    outlet.send(out);
    out.begin(Response.REPLY);
  }

  void value(@Nullable Object value) {
    item(Response.Item.VALUE, to -> to.value(value));
  }

  @Override
  public void add(Rows rows) {
    long cursor = cursors.keep(rows);
    item(
        Response.Item.RESULT,
        to -> {
          layouts.columns(to, rows.columns());
          to.number(cursor);
        });
    for (@Nullable Object[] row : rows.rows()) {
      item(Response.Item.ROW, to -> to.row(row, rows.columns().size()));
    }
  }

  @Override
  public void add(long count, boolean ofWrite) {
    item(Response.Item.COUNT, to -> to.number(count).flag(ofWrite));
  }

  void parameters(List<Parameter> parameters) {
    item(Response.Item.PARAMETERS, to -> layouts.parameters(to, parameters));
  }

  void refusal(DbException failure) {
    item(Response.Item.REFUSAL, to -> to.failure(failure));
  }

  void line(String text) {
    item(Response.Item.LINE, to -> to.text(text));
  }

  void note(String text) {
    item(Response.Item.NOTE, to -> to.text(text));
  }

  void state(SessionState state) {
    item(Response.Item.STATE, state::write);
  }

  void keepsake(int place, Encoder content) {
    item(
        Response.Item.KEEPSAKE,
        to -> to.number(place).value(Arrays.copyOf(content.bytes(), content.length())));
  }

  void failure(DbException failure) {
    item(Response.Item.FAILURE, to -> to.failure(failure));
  }
}
