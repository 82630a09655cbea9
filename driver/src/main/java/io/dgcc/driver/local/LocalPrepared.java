package io.dgcc.driver.local;

import static java.util.Objects.requireNonNull;

import io.dgcc.driver.backend.Expect;
import io.dgcc.driver.backend.KeyRequest;
import io.dgcc.driver.backend.PreparedRunner;
import io.dgcc.driver.backend.ResultSink;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.program.Outcome;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.parser.ScriptSplitter;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.prepare.Prepared;
import io.dgcc.session.Client;
import io.dgcc.session.Command;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds the plans of one text. */
final class LocalPrepared extends LocalRunner implements PreparedRunner {
  private final List<ScriptSplitter.Part> parts;
  private final Prepared[] statements;
  private final int markerCount;
  private boolean keepsOutputs;
  private @Nullable Outcome outcome;

  LocalPrepared(Client client, String sql, String schema, boolean checked) {
    super(client);
    parts = SqlString.split(sql);
    statements = new Prepared[parts.size()];
    int count = 0;
    for (int i = 0; i < parts.size(); i++) {
      try {
        Prepared prepared = client.prepare(parts.get(i).text(), schema);
        if (checked && i == 0 && prepared.statement() instanceof Dml && !prepared.readsCsv()) {
          prepared.describe();
        }
        statements[i] = prepared;
        count += prepared.parameterCount();
      } catch (DbException e) {
        throw SqlString.locate(e, parts, i);
      }
    }
    markerCount = count;
  }

  @Override
  public int markerCount() {
    return markerCount;
  }

  @Override
  public List<Parameter> parameters() {
    List<Parameter> known =
        statements.length == 0
                || !(statements[0].statement() instanceof Dml)
                || statements[0].readsCsv()
            ? List.of()
            : statements[0].describe().parameters();
    if (known.size() == markerCount) {
      return known;
    }
    List<Parameter> all = new ArrayList<>(known);
    all.addAll(
        Collections.nCopies(
            markerCount - known.size(), new Parameter("", DataType.NULL, true, false)));
    return all;
  }

  @Override
  public List<ResultColumn> columns() {
    return statements.length == 0
            || new Command(statements[0], new Object[0]).control() != null
            || statements[0].statement() instanceof Ddl
            || statements[0].readsCsv()
        ? List.of()
        : client.standpoint().shown(statements[0].describe().columns());
  }

  @Override
  public Object version() {
    return client.catalog();
  }

  /** The catalogue is always at hand. */
  @Override
  public void refresh() {}

  @Override
  public void keepOutputs() {
    keepsOutputs = true;
  }

  @Override
  public void begin(@Nullable KeyRequest request) {
    super.begin(request);
    outcome = null;
  }

  @Override
  public boolean run(@Nullable Object[] arguments, Expect expect, ResultSink results) {
    int index = 0;
    try {
      if (statements.length == 1) {
        ran(run(new Command(statements[0], arguments), expect, results));
      } else if (statements.length == 0) {
        ranNothing(expect, results);
      } else {
        List<Command> commands = commands(arguments);
        ran(run(commands.get(0), expect, results));
        for (index = 1; index < commands.size(); index++) {
          run(commands.get(index), Expect.ANYTHING, results);
        }
      }
      return true;
    } catch (DbException e) {
      throw parts.isEmpty() ? e : SqlString.locate(e, parts, index);
    }
  }

  private void ran(@Nullable Call first) {
    if (keepsOutputs && first != null) {
      outcome = first.outcome();
    }
  }

  private List<Command> commands(@Nullable Object[] arguments) {
    if (statements.length == 1) {
      return List.of(new Command(statements[0], arguments));
    }
    List<Command> commands = new ArrayList<>();
    int from = 0;
    for (Prepared statement : statements) {
      commands.add(
          new Command(
              statement, Arrays.copyOfRange(arguments, from, from + statement.parameterCount())));
      from += statement.parameterCount();
    }
    return commands;
  }

  @Override
  public long[] runBatch(List<@Nullable Object[]> entries, List<DbException> failures) {
    return runBatch(entries.size(), i -> commands(entries.get(i)), failures);
  }

  @Override
  public boolean hasOutputs() {
    return outcome != null;
  }

  @Override
  public @Nullable Parameter ranAs(int marker) {
    List<Parameter> parameters = requireNonNull(outcome).parameters();
    int place = statements[0].placeOf(outcome, marker);
    return place >= 0 && place < parameters.size() ? parameters.get(place) : null;
  }

  @Override
  public @Nullable Object output(int marker) {
    return requireNonNull(outcome).output(statements[0].placeOf(outcome, marker));
  }
}
