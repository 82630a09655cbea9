package io.dgcc.cli.csv;

import com.google.common.collect.Lists;
import io.dgcc.cli.session.Link;
import io.dgcc.driver.backend.PreparedRunner;
import io.dgcc.parser.ParseLimits;
import io.dgcc.session.script.Dump;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.type.Literals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Inserts rows in the open transaction, many to a statement. */
final class Loader {
  private static final int ROWS_PER_INSERT = 32;

  private static final int CHARS_PER_INSERT = 1 << 22;

  private final Link link;
  private final Layout layout;
  private final List<FieldReader> readers;
  private final String head;
  private final boolean refersToItself;
  private final int rowsPerInsert;
  private final Map<Integer, PreparedRunner> statements = new HashMap<>();
  private final List<Pending> pending = new ArrayList<>();
  private final List<Pending> orphans = new ArrayList<>();
  private long pendingChars;

  private record Pending(Line line, List<@Nullable Object> values) {}

  Loader(Link link, TableSpec table, Layout layout, List<FieldReader> readers) {
    this.link = link;
    this.layout = layout;
    this.readers = readers;
    this.head =
        Dump.insertInto(
            table.name(),
            readers.stream()
                .map(reader -> table.columns().get(table.indexOf(reader.column)))
                .toList());
    this.refersToItself =
        table.foreignKeys().stream().anyMatch(key -> key.parent().equals(table.name()));
    this.rowsPerInsert = Math.min(ROWS_PER_INSERT, ParseLimits.PARAMETERS / readers.size());
  }

  void add(Line line) {
    @Nullable Object[] values = new Object[readers.size()];
    for (int i = 0; i < values.length; i++) {
      FieldReader reader = readers.get(i);
      try {
        values[i] = reader.read(line);
      } catch (DbException e) {
        // An earlier row may be bad too.
        flush();
        throw placed(
            e,
            line,
            "Column "
                + reader.column
                + " cannot take "
                + Literals.excerpt(line.raw(reader.place))
                + ". "
                + e.getMessage());
      }
      pendingChars += line.raw(reader.place).length();
    }
    pending.add(new Pending(line, Arrays.asList(values)));
    if (pending.size() == rowsPerInsert || pendingChars > CHARS_PER_INSERT) {
      flush();
    }
  }

  /** Inserts what is left. */
  void finish() {
    flush();
    // Each round goes the other way, so that a chain in either order takes two at most.
    while (!orphans.isEmpty()) {
      List<Pending> round = List.copyOf(Lists.reverse(orphans));
      orphans.clear();
      round.forEach(row -> insertAlone(row, true));
      if (orphans.size() == round.size()) {
        insertAlone(
            Collections.min(round, Comparator.comparingLong(row -> row.line.number)), false);
      }
    }
  }

  private void flush() {
    if (pending.size() < rowsPerInsert || !insertTogether()) {
      pending.forEach(row -> insertAlone(row, refersToItself));
    }
    pending.clear();
    pendingChars = 0;
  }

  /** Returns false if some row is at fault, and then none is inserted. */
  private boolean insertTogether() {
    try {
      insert(pending);
      return true;
    } catch (DbException e) {
      if (isOfRow(e)) {
        return false;
      }
      throw e;
    }
  }

  private void insertAlone(Pending row, boolean parentMayFollow) {
    try {
      insert(List.of(row));
    } catch (DbException e) {
      if (!parentMayFollow || !e.is(SqlState.PARENT_ROW_MISSING)) {
        String shown =
            readers.stream()
                .map(reader -> row.line.raw(reader.place))
                .collect(Collectors.joining(String.valueOf(layout.delimiter())));
        throw isOfRow(e)
            ? placed(e, row.line, e.getMessage() + "; the row is " + Literals.excerpt(shown))
            : e;
      }
      orphans.add(row);
    }
  }

  private static boolean isOfRow(DbException failure) {
    return failure.sqlState().startsWith("22")
        || failure.sqlState().startsWith("23")
        || failure.is(SqlState.LIMIT_EXCEEDED);
  }

  private void insert(List<Pending> rows) {
    @Nullable Object[] arguments = new Object[rows.size() * readers.size()];
    int next = 0;
    for (Pending row : rows) {
      for (Object value : row.values) {
        arguments[next++] = value;
      }
    }
    link.execute(statements.computeIfAbsent(rows.size(), this::prepare), arguments);
  }

  private PreparedRunner prepare(int rows) {
    String row = " (" + String.join(", ", Collections.nCopies(readers.size(), "?")) + ")";
    return link.backend()
        .prepare(link.spelled(head) + String.join(",", Collections.nCopies(rows, row)));
  }

  private DbException placed(DbException cause, Line line, String message) {
    return new DbException(
        cause.sqlState(), layout.file().name() + ":" + line.number + ": " + message, null);
  }
}
