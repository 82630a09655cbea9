package io.dgcc.cli.csv;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.math.LongMath;
import io.dgcc.cli.output.Streams;
import io.dgcc.cli.output.ValueText;
import io.dgcc.cli.session.Link;
import io.dgcc.cli.session.TypedNames;
import io.dgcc.session.script.TextFile;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Loads a file into a table in one transaction. */
public final class Import {
  private static final long PROGRESS_NANOS_ON_TERMINAL = 200_000_000L;
  private static final long PROGRESS_NANOS_IN_LOG = 5_000_000_000L;

  private final Link link;
  private final QualifiedName name;
  private final Streams streams;
  private final Layout layout;
  private final Header header;
  private final List<String> notes = new ArrayList<>();
  private final List<FieldReader> readers;
  private long lastProgressNanos = System.nanoTime();

  private Import(
      Link link, QualifiedName name, TextFile file, ImportOptions options, Streams streams)
      throws IOException {
    this.link = link;
    this.name = name;
    this.streams = streams;
    TableSpec table = table();
    Layout whole =
        LayoutFinder.find(
            file,
            options,
            table == null ? List.of() : Lists.transform(table.columns(), Column::name));
    if (whole.titled()) {
      notes.add(
          "The header is on line " + whole.first().number + "; what is above it was left out.");
    }
    header = new Header(whole, table, options);
    // Said at once, since a footer that is kept may be why the import fails.
    layout = Footer.cut(whole, header, options, streams::tell);
    readers =
        new Survey(layout, options, header.fields())
            .readers(header, link.backend().zone().id(), notes::add);
  }

  /** Returns a sentence that says what was done. */
  public static String run(
      Link link, String table, TextFile file, ImportOptions options, Streams streams)
      throws IOException {

    QualifiedName name =
        TypedNames.read(table, link.schema(), link.outline().catalog().tables().keySet());
    Import job = new Import(link, name, file, options, streams);
    long rows = job.table() == null ? job.createAndLoad() : job.load();
    job.readers.forEach(reader -> reader.report(job.notes::add));
    job.notes.forEach(streams::tell);
    return "Imported " + ValueText.count(rows, "row") + " into " + name;
  }

  private @Nullable TableSpec table() {
    Table table = link.outline().catalog().tables().get(name);
    return table == null ? null : table.spec();
  }

  private long createAndLoad() throws IOException {
    String columns =
        readers.stream()
            .map(reader -> QualifiedName.quote(reader.column) + " " + reader.type)
            .collect(Collectors.joining(", ", " (", ")"));
    link.execute(link.spelled("CREATE TABLE " + name.toSql() + columns));
    notes.add(0, "Created " + name + columns);
    try {
      return load();
    } catch (IOException | RuntimeException e) {
      if (!link.backend().isClosed()) {
        link.execute(link.spelled("DROP TABLE " + name.toSql()));
      }
      throw e;
    }
  }

  private long load() throws IOException {
    TableSpec table = requireNonNull(table());

    long count = 0;
    link.execute("BEGIN");
    try (Lines rows = layout.rows()) {
      Loader loader = new Loader(link, table, layout, readers);
      for (Line row; (row = rows.next()) != null; ) {
        header.check(row);
        loader.add(row);
        if (++count % 4_096 == 0) {
          showProgress(count, row.number);
        }
      }
      loader.finish();
      link.execute("COMMIT");
    } catch (DbException e) {
      throw e.is(SqlState.OUTCOME_UNKNOWN)
          ? e
          : new DbException(e.sqlState(), e.getMessage() + "\nNothing was imported.", e.getCause());
    } finally {
      streams.err().print(streams.terminal() ? "\r\033[K" : "");
      streams.err().flush();
      if (!link.backend().isClosed() && !link.backend().autoCommit()) {
        link.execute("ROLLBACK");
      }
    }
    try {
      requireNonNull(table()).columns().forEach(this::moveCounter);
    } catch (DbException e) {
      if (!e.is(SqlState.NOT_PERMITTED)) {
        throw e;
      }
      notes.add("The identity's counter was not moved past the imported values. " + e.getMessage());
    }
    return count;
  }

  private void showProgress(long rows, long line) {
    if (System.nanoTime() - lastProgressNanos
        > (streams.terminal() ? PROGRESS_NANOS_ON_TERMINAL : PROGRESS_NANOS_IN_LOG)) {
      lastProgressNanos = System.nanoTime();
      streams
          .err()
          .print(
              ValueText.count(rows, "row")
                  + ", "
                  + 100 * line / layout.file().lineCount()
                  + "%"
                  + (streams.terminal() ? "\r" : "\n"));
      streams.err().flush();
    }
  }

  /** Moves an identity column's counter past the values that the file gave it. */
  private void moveCounter(Column column) {
    Column.Identity identity = column.identity();
    if (identity == null
        || readers.stream().noneMatch(reader -> reader.column.equals(column.name()))) {
      return;
    }
    Sequence.Options counts = identity.counter().options();
    boolean up = counts.increment() > 0;
    String quoted = QualifiedName.quote(column.name());
    Object last =
        link.execute(
                link.spelled(
                    "SELECT CAST(%s(%s) AS BIGINT) FROM %s"
                        .formatted(up ? "MAX" : "MIN", quoted, name.toSql())))
            .results()
            .get(0)
            .rows()
            .get(0)[0];
    if (last instanceof Long value) {
      long now = identity.counter().position().next();
      long next = LongMath.saturatedAdd(value, counts.increment());
      if ((up ? value >= now : value <= now)
          && next >= counts.minimum()
          && next <= counts.maximum()) {
        link.execute(
            link.spelled(
                "ALTER TABLE %s ALTER COLUMN %s RESTART WITH %s"
                    .formatted(name.toSql(), quoted, next)));
      }
    }
  }
}
