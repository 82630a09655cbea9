package io.dgcc.session;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.read.Reading;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.planner.statistics.Samples;
import io.dgcc.recovery.Durability;
import io.dgcc.session.script.Dump;
import io.dgcc.session.script.OutputFile;
import io.dgcc.session.script.ScriptFile;
import io.dgcc.session.script.TextFile;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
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
    Durability durability = client.database().durability();
    if (control instanceof Control.Script script) {
      return dump(script);
    } else if (control instanceof Control.RunScript script) {
      runner.script(
          ScriptFile.named(fileName(script.file()), script.charset(), Address::path, runner::note));
    } else if (control instanceof Control.Backup backup) {
      if (durability == null) {
        throw SqlState.DATABASE_NOT_DURABLE.error(
            "BACKUP needs a file: database; SCRIPT TO saves one that is in memory");
      }
      durability.backup(Address.path(fileName(backup.file())));
    } else if (control instanceof Control.Checkpoint) {
      if (durability != null) {
        durability.checkpoint();
      }
    } else if (control instanceof Control.Shutdown) {
      client.shutDown();
    } else if (control instanceof Control.SetSchema set) {
      client.schema(set.schema());
    } else if (control instanceof Control.SetOption option) {
      set(option.name(), option.value());
    } else if (control instanceof Control.Analyze) {
      client.database().planner().useStatistics(new Samples());
    } else {
      transact(control, client.transactions());
    }
    return null;
  }

  private @Nullable Rows dump(Control.Script script) {
    SqlNode file = script.file();
    try (Reading snapshot = client.session().snapshot()) {
      if (file != null) {
        OutputFile.write(
            Address.path(fileName(file)),
            TextFile.charset(Objects.requireNonNullElse(script.charset(), "UTF-8")),
            out -> Dump.write(snapshot, script.data(), script.drop(), out));
        return null;
      }
      List<@Nullable Object[]> rows = new ArrayList<>();
      Dump.each(snapshot, script.data(), script.drop(), sql -> rows.add(new Object[] {sql}));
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
    Object name =
        file instanceof SqlDynamicParam parameter
            ? arguments[parameter.getIndex()]
            : ((TextLiteral) file).text();
    if (name instanceof String text && !text.isEmpty()) {
      return text;
    }
    throw SqlState.INVALID_VALUE.error("The name of a file must be a string that is not empty");
  }
}
