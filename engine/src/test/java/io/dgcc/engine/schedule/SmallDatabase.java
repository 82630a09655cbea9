package io.dgcc.engine.schedule;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallState;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.RowView;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** An engine with rows of text, all empty at first, and programs for them that need no SQL. */
final class SmallDatabase implements AutoCloseable {
  static final int ROWS = 4;
  static final int TEXT = 1;

  final Engine engine = new Engine(EngineSettings.defaults());
  final Table table;

  SmallDatabase() {
    QualifiedName name = new QualifiedName(QualifiedName.PUBLIC, "T");
    table =
        Table.create(
            new TableSpec(
                name,
                ImmutableList.of(
                    Column.of("ID", DataType.BIGINT, false),
                    Column.of("TEXT", DataType.VARCHAR, false)),
                new IndexSpec("ID", ImmutableList.of(new IndexSpec.Part("ID", false)), true, null),
                ImmutableList.of(),
                ImmutableList.of(),
                ImmutableList.of(),
                null),
            engine.budget(),
            engine.writers());
    RowWriter loader = new RowWriter(0);
    for (long id = 0; id < ROWS; id++) {
      loader.link(table, 0, loader.insert(table, new Object[] {id, ""}, 0));
    }
    loader.commit();
    Catalog.Builder catalog = Catalog.empty().toBuilder();
    catalog.tables.put(name, table);
    engine.install(catalog.build(), 0);
  }

  Session open() {
    return engine.open(Session.DEFAULT_PRIORITY);
  }

  /** A session whose open transaction has added text to a row. */
  Session holding(long id, String text) {
    Session holder = open();
    holder.autoCommit(false);
    holder.execute(append(id, text));
    return holder;
  }

  /** A call that adds to the end of a row's text. */
  Call append(long id, String text) {
    return call(
        new Program.Traits(true, false, false, false),
        rows -> {
          int slot =
              rows.findToChange(
                  table, table.primary(), new Object[] {id}, 0, AccessGuard.columnSet(TEXT));
          if (rows.take(table, slot, RowView.Purpose.CHANGE)) {
            rows.write(table, slot, TEXT, rows.read(table, slot, TEXT) + text);
          }
        });
  }

  String read(Session session, long id) {
    AtomicReference<Object> text = new AtomicReference<>();
    session.execute(
        call(
            Program.Traits.READS,
            rows -> {
              int slot =
                  rows.find(
                      table, table.primary(), new Object[] {id}, 0, AccessGuard.columnSet(TEXT));
              text.set(requireNonNull(rows.read(table, slot, TEXT)));
            }));
    return (String) requireNonNull(text.get());
  }

  private static Call call(Program.Traits traits, Consumer<RowWriter> work) {
    Action body =
        frame -> {
          work.accept(frame.rows());
          return Action.NEXT;
        };
    Plan plan =
        (catalog, arguments, zone) ->
            new Plan.Resolved(
                new Program(
                    traits.writes() ? Program.Kind.UPDATE : Program.Kind.QUERY,
                    catalog,
                    null,
                    ImmutableList.of(),
                    ImmutableList.of(),
                    Frame.HIDDEN_VALUES,
                    0,
                    traits,
                    body,
                    null),
                arguments);
    return new Call(plan, new Object[0]);
  }

  static void awaitState(Call call, CallState state) throws InterruptedException {
    while (call.state() != state) {
      Thread.sleep(1);
    }
  }

  @Override
  public void close() {
    engine.close();
  }
}
