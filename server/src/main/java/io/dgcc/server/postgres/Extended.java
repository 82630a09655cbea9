package io.dgcc.server.postgres;

import io.dgcc.planner.postgres.PgType;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Operation;
import io.dgcc.server.backend.ParsedStatement;
import io.dgcc.server.backend.Portal;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.format.Columns;
import io.dgcc.server.format.Decoder;
import io.dgcc.server.format.Formats;
import io.dgcc.server.message.Fields;
import io.dgcc.server.message.Message;
import io.dgcc.server.message.Replies;
import io.dgcc.server.operation.Operations;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The messages of an extended query. Each method finds its message first in the inbox, and leaves
 * it there.
 */
final class Extended {
  /** How many messages past an Execute may tell whether it is alone. */
  private static final int LOOKAHEAD = 4;

  private final Backend backend;

  Extended(Backend backend) {
    this.backend = backend;
  }

  void parse(Fields in) {
    int sizeBytes = in.left();
    String name = in.string();
    String sql = in.string();
    int[] oids = new int[in.count()];
    for (int i = 0; i < oids.length; i++) {
      oids[i] = in.int32();
    }
    in.end();
    if (name.isEmpty()) {
      backend.names.closeStatement(name);
    }
    List<PgStatement> statements = PgStatement.split(sql);
    if (statements.size() > 1) {
      throw SqlState.SYNTAX_ERROR.error(
          "A prepared statement is one statement; send several as a simple query");
    }
    PgStatement text = statements.isEmpty() ? null : statements.get(0);
    if (text != null) {
      backend.block.checkUsable(text);
    }
    List<@Nullable Decoder> declared = new ArrayList<>();
    for (int oid : oids) {
      declared.add(oid == 0 || oid == PgType.UNKNOWN.oid() ? null : Decoder.of(oid));
    }
    backend.current = text;
    backend.names.add(name, Operations.prepare(text, declared, sizeBytes, backend));
    backend.outbox.back().empty('1');
  }

  void bind(Fields in) {
    int sizeBytes = in.left();
    String name = in.string();
    ParsedStatement statement = backend.names.statement(in.string());
    Formats given = Formats.read(in);
    @Nullable Object[] arguments = new Object[in.count()];
    given.check(arguments.length, "parameters");
    if (arguments.length != statement.parameters.size()) {
      throw Fields.violation(
          "Bind has "
              + arguments.length
              + " parameters, and the statement takes "
              + statement.parameters.size());
    }
    backend.block.checkUsable(statement.text);
    ZoneId zone = backend.client.zone().id();
    for (int i = 0; i < arguments.length; i++) {
      int length = in.int32();
      try {
        arguments[i] =
            length == -1
                ? null
                : statement.parameters.get(i).read(in.slice(length), given.isBinary(i), zone);
      } catch (DbException failure) {
        backend.where = "parameter $" + (i + 1);
        throw failure;
      }
    }
    Formats wanted = Formats.read(in);
    in.end();
    backend.current = statement.text;
    Operation operation = statement.operation();
    Portal portal =
        new Portal(
            new Portal.Request(statement.text, statement, operation, arguments), wanted, sizeBytes);
    if (portal.columns != null && !operation.hasLateColumns()) {
      wanted.check(portal.columns.size(), "columns");
    }
    backend.names.add(name, portal);
    backend.outbox.back().empty('2');
  }

  /** Returns false if the next message must come first. */
  boolean describe(Fields in) {
    int kind = in.int8();
    String name = in.string();
    in.end();
    Replies out = backend.outbox.back();
    if (kind == 'S') {
      describeStatement(backend.names.statement(name), out);
      return true;
    } else if (kind != 'P') {
      throw Fields.violation("Describe is of a statement or a portal, not of kind " + kind);
    }
    Portal portal = backend.names.portal(name);
    Portal.Request request = portal.request;
    if (portal.columns != null) {
      backend.block.checkUsable(null);
    }
    if (request != null && request.operation().hasLateColumns()) {
      Iterator<Message> ahead = ahead();
      if (!ahead.hasNext() && !backend.inbox.isFull()) {
        return false;
      }
      portal.owesDescription = ahead.hasNext() && executes(ahead.next(), name);
    }
    if (!portal.owesDescription) {
      Columns.describe(portal.columns, portal.formats, backend.client.catalog(), out);
      if (request != null && request.prepared() != null) {
        request.prepared().told = portal.columns;
      }
    }
    return true;
  }

  private static boolean executes(Message message, String portal) {
    return message.type() == 'E' && message.fields().string().equals(portal);
  }

  private void describeStatement(ParsedStatement statement, Replies out) {
    if (statement.columns() != null) {
      backend.block.checkUsable(null);
    }
    backend.current = statement.text;
    statement.operation();
    out.begin('t').int16(statement.parameters.size());
    statement.parameters.forEach(parameter -> out.int32(parameter.oid()));
    out.end();
    statement.told = statement.columns();
    Columns.describe(statement.told, Formats.TEXT, backend.client.catalog(), out);
  }

  /** The messages after the first. */
  private Iterator<Message> ahead() {
    Iterator<Message> messages = backend.inbox.iterator();
    messages.next();
    return messages;
  }

  /**
   * Gives the work of an Execute, or null until it is known whether a Sync follows. The client
   * expects no answer before a Sync or a Flush.
   */
  @Nullable Step execute(Fields in) {
    Portal portal = backend.names.portal(in.string());
    int mostRows = in.int32();
    in.end();
    Portal.Request request = portal.request;
    if (request != null && request.text() == null) {
      backend.outbox.back().empty('I');
      return () -> true;
    }
    backend.current = request == null ? null : request.text();
    backend.block.checkUsable(backend.current);
    boolean flushes = false;
    Iterator<Message> ahead = ahead();
    char next = 'C';
    for (int i = 0; i < LOOKAHEAD && (next == 'C' || next == 'H'); i++) {
      if (ahead.hasNext()) {
        next = ahead.next().type();
        flushes |= next == 'H';
      } else if (!flushes && !backend.inbox.isFull() && !backend.block.isEntered()) {
        return null;
      }
    }
    return new Execution(backend, portal, mostRows > 0 ? mostRows : Long.MAX_VALUE, next == 'S');
  }

  void close(Fields in) {
    int kind = in.int8();
    String name = in.string();
    in.end();
    switch (kind) {
      case 'S' -> backend.names.closeStatement(name);
      case 'P' -> backend.names.closePortal(name);
      default -> throw Fields.violation("Close is of a statement or a portal, not of kind " + kind);
    }
    backend.outbox.back().empty('3');
  }
}
