package io.dgcc.session;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.call.Registrar;
import io.dgcc.engine.read.Reading;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.Letters;
import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.planner.statistics.Samples;
import io.dgcc.recovery.Persistence;
import io.dgcc.session.login.Verifier;
import io.dgcc.session.script.Dump;
import io.dgcc.session.script.OutputFile;
import io.dgcc.session.script.ScriptFile;
import io.dgcc.session.script.TextFile;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Carries out a statement about the transaction, the connection or the database as a whole. */
final class Controls {
  private final Runner runner;
  private final Client client;
  private final @Nullable Object[] arguments;

  Controls(Runner runner, @Nullable Object[] arguments) {
    this.runner = runner;
    this.client = runner.client();
    this.arguments = arguments;
  }

  @Nullable Rows run(Control control) {
    Persistence durability = client.database().durability();
    if (control instanceof Control.Script script) {
      client.requireAdmin("SCRIPT");
      return dump(script);
    } else if (control instanceof Control.RunScript script) {
      client.requireAdmin("RUNSCRIPT");
      runner.script(
          ScriptFile.named(fileName(script.file()), script.charset(), Address::path, runner::note));
    } else if (control instanceof Control.Backup backup) {
      client.requireAdmin("BACKUP");
      if (durability == null) {
        throw SqlState.DATABASE_NOT_DURABLE.error(
            "BACKUP needs a file: database; SCRIPT TO saves one that is in memory");
      }
      durability.backup(Address.path(fileName(backup.file())));
    } else if (control instanceof Control.Checkpoint) {
      client.requireAdmin("CHECKPOINT");
      if (durability != null) {
        durability.checkpoint();
      }
    } else if (control instanceof Control.Shutdown) {
      client.requireAdmin("SHUTDOWN");
      Registrar registrar = client.session().registrar();
      if (registrar != null && registrar.isRepeating()) {
        throw SqlState.OUTCOME_UNKNOWN.error(
            "SHUTDOWN was meant for the node that the connection has since lost");
      }
      client.transactions().commit();
      client.database().closer = client.session().id();
      client.shutDown();
    } else if (control instanceof Control.SetSchema set) {
      client.schema(set.schema());
    } else if (control instanceof Control.SetSearchPath set) {
      client.searchPath(set.schemas());
    } else if (control instanceof Control.SetVariable set) {
      Rows rows = runner.call(stored(set.query(), arguments), false).results().get(0);
      client.outlook().variable(set.name(), rows.columns().get(0).type(), rows.rows().get(0)[0]);
    } else if (control instanceof Control.ExecuteImmediate execute) {
      if (!(runner.call(stored(execute.query(), arguments), false).results().get(0).rows().get(0)[0]
          instanceof String sql)) {
        throw SqlState.INVALID_VALUE.error("EXECUTE IMMEDIATE needs a string");
      } else if (Command.of(client, sql).isQuery()) {
        throw SqlState.SYNTAX_ERROR.error("EXECUTE IMMEDIATE cannot run a query");
      }
      runner.nested(() -> runner.run(sql));
    } else if (control instanceof Control.WithPassword account) {
      setPassword(account);
    } else if (control instanceof Control.SetOption option) {
      set(option.name(), option.value());
    } else if (control instanceof Control.Analyze) {
      client.database().planner().useStatistics(new Samples());
    } else {
      transact(control, client.transactions());
    }
    return null;
  }

  /** A command whose text has its names as they are stored. */
  private Command stored(String sql, @Nullable Object[] values) {
    return new Command(client.database().planner().prepare(sql, client.standpoint()), values);
  }

  /** The password goes no further than this, so no plan, log or error can hold it. */
  private void setPassword(Control.WithPassword account) {
    if (!(valueOf(account.password()) instanceof String password)) {
      throw SqlState.INVALID_VALUE.error("A password must be a string");
    }
    // As in PostgreSQL, an empty password is none, and one that has the form of a verifier is one.
    String verifier =
        password.isEmpty() || Verifier.isVerifier(password)
            ? password
            : Verifier.of(password).toString();
    String head = account.head();
    if (head == null) {
      String user =
          Objects.requireNonNullElseGet(
              client.standpoint().user(), () -> Letters.upper(client.user()));
      head = "ALTER USER " + QualifiedName.quote(user);
    }
    runner.call(stored(head + " VERIFIER " + Literals.quote(verifier), new Object[0]), false);
  }

  private @Nullable Object valueOf(SqlNode given) {
    return given instanceof SqlDynamicParam parameter
        ? arguments[parameter.getIndex()]
        : ((TextLiteral) given).text();
  }

  private @Nullable Rows dump(Control.Script script) {
    SqlNode file = script.file();
    Dump.Options options =
        new Dump.Options(script.data(), script.drop(), script.passwords(), client.outlook()::shown);
    try (Reading snapshot = client.session().snapshot()) {
      if (file != null) {
        OutputFile.write(
            Address.path(fileName(file)),
            TextFile.charset(Objects.requireNonNullElse(script.charset(), "UTF-8")),
            out -> Dump.write(snapshot, options, out));
        return null;
      }
      List<@Nullable Object[]> rows = new ArrayList<>();
      Dump.each(snapshot, options, sql -> rows.add(new Object[] {sql}));
      return new Rows(ImmutableList.of(ResultColumn.of("SCRIPT", DataType.VARCHAR)), rows);
    }
  }

  private void transact(Control control, Transactions transactions) {
    if (control instanceof Control.Begin begin) {
      transactions.begin(begin.modes());
    } else if (control instanceof Control.Commit) {
      transactions.commit();
    } else if (control instanceof Control.Rollback rollback) {
      if (rollback.savepoint() == null) {
        transactions.rollback();
      } else {
        client.session().rollbackTo(rollback.savepoint());
      }
    } else if (control instanceof Control.Savepoint savepoint) {
      transactions.savepoint(savepoint.name());
    } else if (control instanceof Control.Release release) {
      client.session().releaseSavepoint(release.savepoint());
    } else if (control instanceof Control.SetAutoCommit set) {
      transactions.autoCommit(set.on());
    } else if (control instanceof Control.SetTransaction set) {
      if (set.session() || transactions.autoCommit()) {
        transactions.set(set.modes());
      } else {
        transactions.override(set.modes());
      }
    } else {
      throw new AssertionError(control);
    }
  }

  private void set(String name, String value) {
    Setting setting = Setting.find(name);
    if (setting == null) {
      Setting.checkIgnorable(name, value);
    } else {
      client.set(setting, value);
    }
  }

  private String fileName(SqlNode file) {
    if (valueOf(file) instanceof String text && !text.isEmpty()) {
      return text;
    }
    throw SqlState.INVALID_VALUE.error("The name of a file must be a string that is not empty");
  }
}
