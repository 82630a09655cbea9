package io.dgcc.planner.prepare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;

import com.google.common.base.Splitter;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.engine.schedule.EngineSettings;
import io.dgcc.engine.schedule.Session;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.routine.Compiled;
import io.dgcc.planner.routine.Explaining;
import io.dgcc.planner.routine.ProgramCompiler;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.statistics.Estimates;
import io.dgcc.planner.statistics.Samples;
import io.dgcc.storage.schema.QualifiedName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs scripts of statements with their plans. Blank lines part the statements. One that is
 * followed by a line of dashes and a plan is explained, and any other is run.
 */
class PlanScriptsTest {
  private static final String DASHES = "\n----\n";

  private final Engine engine = new Engine(EngineSettings.defaults());
  private final Planner planner = new Planner(engine, name -> null);
  private final Session session = engine.open(Session.DEFAULT_PRIORITY);

  @AfterEach
  void close() {
    engine.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"access", "joins", "subqueries", "statistics"})
  void plainStatementsAreCostedFromTheData(String script) throws IOException {
    check(script, sql -> (String) run("EXPLAIN " + sql).results().get(0).rows().get(0)[0]);
  }

  /** If one of these plans changes, a logged call may meet its rows in another order. */
  @Test
  void routinesAreCostedFromTheSchema() throws IOException {
    check("routines", this::planInRoutine);
  }

  private String planInRoutine(String sql) {
    Dml statement = (Dml) planner.prepare(sql, Standpoint.of(QualifiedName.PUBLIC)).statement();
    Compiled compiled =
        ProgramCompiler.statement(
            planner.routines(engine.catalog()),
            Standpoint.of(QualifiedName.PUBLIC),
            statement,
            List.of(),
            Estimates.ofSchema(),
            Explaining.PLAN);
    return String.join("\n", compiled.plan().get());
  }

  @Test
  void aStatementIsPlannedAgainOnlyWhenItsFiguresAreFarOut() {
    run("CREATE TABLE job (id INT PRIMARY KEY, state INT)");
    run("CREATE INDEX by_state ON job (state)");
    run("INSERT INTO job SELECT x, CASE WHEN x < 5 THEN x ELSE 0 END FROM SYSTEM_RANGE(1, 1000)");
    Program rare = program(1);
    assertSame(rare, program(2));
    Program common = program(0);
    assertNotSame(rare, common);
    assertSame(rare, program(3));
    run("INSERT INTO job SELECT x, 0 FROM SYSTEM_RANGE(1001, 1500)");
    assertSame(common, program(0));
    run("INSERT INTO job SELECT x, 0 FROM SYSTEM_RANGE(1501, 6000)");
    Program grown = program(1);
    assertNotSame(rare, grown);
    planner.useStatistics(new Samples());
    assertNotSame(grown, program(1));
  }

  private Program program(int state) {
    return planner
        .prepare("SELECT id FROM job WHERE state = ?", Standpoint.of(QualifiedName.PUBLIC))
        .resolve(engine.catalog(), new Object[] {state}, ZoneOffset.UTC)
        .program();
  }

  private Call run(String sql) {
    Call call = new Call(planner.prepare(sql, Standpoint.of(QualifiedName.PUBLIC)), new Object[0]);
    session.execute(call);
    assertNull(call.failure(), sql);
    return call;
  }

  /** What was found is left in {@code target}, to be compared or taken over. */
  private void check(String name, UnaryOperator<String> explainer) throws IOException {
    String script = Files.readString(Path.of("src/test/resources/plans", name + ".txt"));
    StringJoiner found = new StringJoiner("\n\n", "", "\n");
    for (String entry : Splitter.on("\n\n").split(script.strip())) {
      int end = entry.indexOf(DASHES);
      if (end < 0) {
        run(entry);
        found.add(entry);
      } else {
        String sql = entry.substring(0, end);
        found.add(sql + DASHES + explainer.apply(sql).replaceAll("ms=[\\d.]+", "ms"));
      }
    }
    Files.writeString(
        Files.createDirectories(Path.of("target/plans")).resolve(name + ".txt"), found.toString());
    assertEquals(script, found.toString());
  }
}
