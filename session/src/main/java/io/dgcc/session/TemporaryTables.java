package io.dgcc.session;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.schedule.Session;
import io.dgcc.parser.ast.Constraint;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Statement;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * One connection's local temporary tables. They are ordinary tables, logged like any other, in a
 * schema that only this connection searches and that goes when it does.
 */
final class TemporaryTables {
  private final Client client;
  private final String schema;

  /** The tables that a commit empties or drops. */
  private final Map<String, Ddl.OnCommit> passing = new HashMap<>();

  /**
   * Whether a statement has run, and how many transactions had ended, since those were last seen
   * to.
   */
  private boolean used;

  private long ended;

  TemporaryTables(Client client) {
    this.client = client;
    this.schema = QualifiedName.temporarySchema(client.session().id());
    client.transactions().beforeBeginning(this::settle);
  }

  /** The statement, if it creates a temporary table. */
  static Ddl.@Nullable CreateTable creation(Statement statement) {
    Statement plain = statement instanceof Ddl.Unevaluated open ? open.statement() : statement;
    return plain instanceof Ddl.CreateTable create && create.temporary() != null ? create : null;
  }

  /** Whether a statement is DDL that leaves the open transaction open. */
  static boolean keepsTransaction(Statement statement, Session session) {
    Ddl.CreateTable create = creation(statement);
    if (create == null
        || !requireNonNull(create.temporary()).transactional()
        || session.autoCommit()) {
      return false;
    } else if (statement instanceof Ddl.Unevaluated
        || (create.query() != null && create.withData())
        || Iterables.any(create.constraints(), Constraint.ForeignKey.class::isInstance)) {
      if (!session.inTransaction()) {
        return false;
      }
      // It is logged at once, and so must not depend on what the transaction has not committed.
      throw DbException.unsupported(
          "A TRANSACTIONAL table with a query's rows, a foreign key or a computed option, inside a transaction,");
    }
    return true;
  }

  /** Does what the last commit owes the tables. No statement can tell that it comes this late. */
  synchronized void beforeStatement(Statement statement) {
    settle();
    used = !(statement instanceof Ddl);
  }

  /**
   * The same before anything else that may begin a transaction, inside which it would be too late.
   */
  synchronized void settle() {
    Session session = client.session();
    if (!passing.isEmpty()
        && !session.inTransaction()
        && (used || ended != client.transactions().ended())) {
      Haste.check();
      passing.keySet().removeIf(name -> table(name) == null);
      session.readOnly(false);
      try {
        passing.forEach(
            (name, action) -> {
              if (action == Ddl.OnCommit.DROP || requireNonNull(table(name)).rowCount() > 0) {
                String table = new QualifiedName(schema, name).toSql();
                String sql =
                    action == Ddl.OnCommit.DROP
                        ? "DROP TABLE " + table + " CASCADE"
                        : "DELETE FROM " + table;
                session.executeAside(
                    new Call(
                        client
                            .database()
                            .planner()
                            .prepare(sql, Standpoint.of(schema).along(schema, List.of(schema))),
                        new Object[0]));
              }
            });
      } finally {
        session.commit();
        session.readOnly(client.transactions().readOnly());
      }
      used = false;
      ended = client.transactions().ended();
    }
  }

  /** Hears of DDL that has run on a catalogue. Its own commit, as in H2, spares the tables. */
  synchronized void defined(Statement statement, Catalog before) {
    Ddl.CreateTable create = creation(statement);
    if (create != null) {
      QualifiedName name = new QualifiedName(schema, Util.last(create.name().names));
      if (!before.hasRelation(name) && table(name.name()) != null) {
        passing.put(name.name(), requireNonNull(create.temporary()).onCommit());
        passing.values().remove(Ddl.OnCommit.PRESERVE_ROWS);
      }
    } else if (statement instanceof Ddl.AlterTable alter) {
      follow(Util.last(alter.table().names), before);
    }
    used =
        client.session().inTransaction()
            || (create != null
                && requireNonNull(create.temporary()).transactional()
                && client.session().autoCommit());
    ended = client.transactions().ended();
  }

  /** What a commit does to a table goes with it to a new name. */
  private void follow(String name, Catalog before) {
    if (passing.containsKey(name) && table(name) == null) {
      client.catalog().tables().keySet().stream()
          .filter(other -> other.schema().equals(schema) && !before.hasRelation(other))
          .findAny()
          .ifPresent(renamed -> passing.put(renamed.name(), passing.remove(name)));
    }
  }

  boolean isEmpty() {
    return client.catalog().tables().keySet().stream()
        .noneMatch(name -> name.schema().equals(schema));
  }

  private @Nullable Table table(String name) {
    return client.catalog().tables().get(new QualifiedName(schema, name));
  }

  /** Drops them all. The connection has no open transaction. */
  void drop() {
    try {
      if (client.catalog().schemas().contains(schema)) {
        client.database().run(dropping(schema));
      }
    } catch (DbException ofAClosedDatabase) {
      // The next opening drops them.
    }
  }

  private static String dropping(String schema) {
    return "DROP SCHEMA IF EXISTS " + QualifiedName.quote(schema) + " CASCADE";
  }

  /** Drops the local temporary tables of all connections. */
  static void dropLocalLeftovers(Database database) {
    database.engine().catalog().schemas().stream()
        .filter(QualifiedName::isTemporary)
        .forEach(schema -> database.run(dropping(schema)));
  }

  /** Drops the global ones. One that a view or a routine uses is emptied instead. */
  static void dropGlobalLeftovers(Database database) {
    for (Table table : Lists.reverse(List.copyOf(database.engine().catalog().tables().values()))) {
      if (table.spec().temporary()) {
        try {
          database.run("DROP TABLE " + table.spec().name().toSql() + " RESTRICT");
        } catch (DbException needed) {
          if (!needed.is(SqlState.HAS_DEPENDENTS)) {
            throw needed;
          }
          database.run("TRUNCATE TABLE " + table.spec().name().toSql() + " CASCADE");
        }
      }
    }
  }
}
