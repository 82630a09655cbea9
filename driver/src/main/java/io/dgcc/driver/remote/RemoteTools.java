package io.dgcc.driver.remote;

import io.dgcc.driver.backend.Tools;
import io.dgcc.driver.protocol.Request;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Has a server's own tools answer. */
record RemoteTools(Line line) implements Tools {
  @Override
  public void dump(boolean data, boolean drop, Consumer<String> statements) {
    Reply reply = new Reply(() -> false);
    // The connection cannot go on after a failure of the consumer, but that is the one to tell.
    List<RuntimeException> own = new ArrayList<>();
    reply.lines =
        statement -> {
          try {
            statements.accept(statement);
          } catch (RuntimeException e) {
            own.add(e);
            throw e;
          }
        };
    try {
      line.ask(Request.DUMP, out -> out.flag(data).flag(drop), reply);
    } catch (DbException e) {
      throw own.isEmpty() ? e : own.get(0);
    }
  }

  @Override
  public List<String> definitions() {
    Reply reply = new Reply(() -> false);
    List<String> statements = new ArrayList<>();
    reply.lines = statements::add;
    line.ask(Request.DEFINITIONS, none -> {}, reply);
    return statements;
  }

  @Override
  public Rows verify() {
    return line.ask(Request.VERIFY, none -> {}).take(Reply.Result.class).rows();
  }

  @Override
  public boolean hasUncommittedChanges() {
    return line.ask(Request.HAS_UNCOMMITTED_CHANGES, none -> {}).take(Boolean.class);
  }
}
