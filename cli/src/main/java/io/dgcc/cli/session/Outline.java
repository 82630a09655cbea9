package io.dgcc.cli.session;

import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.local.LocalBackend;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Statement;
import io.dgcc.planner.text.SqlText;
import io.dgcc.session.Address;
import io.dgcc.session.Client;
import io.dgcc.storage.type.Literals;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * Gives the command a catalogue to look at. That of a server is copied into an empty database in
 * memory, so that tables and routines are described by one code, wherever they are.
 */
final class Outline implements AutoCloseable {
  private final Backend backend;
  private List<String> definitions = List.of();
  private @Nullable LocalBackend copy;

  Outline(Backend backend) {
    this.backend = backend;
  }

  Client current(String schema) {
    if (backend instanceof LocalBackend local) {
      return local.client();
    }
    List<String> now = backend.tools().definitions();
    if (copy == null || !now.equals(definitions)) {
      close();
      copy =
          new LocalBackend(
              Client.connect(Address.parse(Address.PREFIX + "mem:", new Properties())));
      Link link = new Link(copy, note -> {});
      now.forEach(sql -> link.execute(checked(sql)));
      definitions = now;
    }
    copy.schema(schema);
    return copy.client();
  }

  /** A server must not reach this machine's files. */
  static String checked(String sql) {
    Statement statement = SqlText.statement(sql).statement();
    if (statement instanceof Ddl || statement instanceof Control.SetSchema) {
      return sql;
    }
    throw Protocol.violation("a definition is " + Literals.excerpt(sql));
  }

  @Override
  public void close() {
    if (copy != null) {
      copy.close();
    }
    copy = null;
    definitions = List.of();
  }
}
