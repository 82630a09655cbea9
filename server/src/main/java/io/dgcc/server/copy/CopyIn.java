package io.dgcc.server.copy;

import com.google.common.collect.Lists;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.postgres.PgNames;
import io.dgcc.planner.prepare.Prepared;
import io.dgcc.server.format.Decoder;
import io.dgcc.server.message.Fields;
import io.dgcc.server.message.PgState;
import io.dgcc.server.message.Replies;
import io.dgcc.session.Command;
import io.dgcc.session.Runner;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.TypeKind;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Inserts the rows of a COPY from the client, many to a statement, in the open transaction. It
 * blocks.
 */
public final class CopyIn {
  private static final int MOST_ROWS = 128;
  private static final int MOST_VALUES = 1_024;
  private static final int MOST_WAITING_BYTES = 1 << 20;

  /** The last rows go in statements of an eighth the size each time, so that few are planned. */
  private static final int SHRINKING = 8;

  private final Copy copy;
  private final QualifiedName table;
  private final List<ResultColumn> columns;
  private final List<Decoder> decoders;
  private final Runner runner;

  private final Records records;
  private final int mostRows;
  private final Map<Integer, Prepared> inserts = new HashMap<>();
  private final List<@Nullable Object> waiting = new ArrayList<>();
  private long waitingBytes;
  private long inserted;
  private boolean expectsHeader;

  // Where a failure would be.
  private long line;
  private @Nullable String column;

  /** Checks that the rows could be inserted. */
  public CopyIn(
      Copy copy, QualifiedName table, List<ResultColumn> columns, Runner runner, int mostBytes) {
    this.copy = copy;
    this.table = table;
    this.columns = columns;
    this.runner = runner;

    decoders = columns.stream().map(each -> Decoder.of(each.type())).toList();
    CopyOptions options = copy.options();
    records =
        options.binary
            ? new BinaryRecords(mostBytes, columns.size())
            : new TextRecords(mostBytes, options, columns);
    expectsHeader = options.header;
    // The type of such a value depends on the value, and each mix of types needs a plan.
    boolean varied =
        columns.stream()
            .anyMatch(
                each ->
                    each.type().kind() == TypeKind.ARRAY
                        || each.type().kind() == TypeKind.INTERVAL);
    mostRows = varied ? 1 : Math.max(1, Math.min(MOST_ROWS, MOST_VALUES / columns.size()));
    insertOf(1).describe();
  }

  public void begin(Replies out) {
    copy.options().announce('G', columns.size(), out);
  }

  public void add(byte[] data) {
    records.add(data);
    read(false);
  }

  /** Inserts what is left, and returns how many rows there were in all. */
  public long finish() {
    read(true);
    insertWaiting();
    return inserted;
  }

  /** The row and the column that were at work last. */
  public String place() {
    return "COPY "
        + PgNames.swap(table.name())
        + (line == 0 ? "" : ", line " + line)
        + (column == null ? "" : ", column " + PgNames.swap(column));
  }

  private long nextLine() {
    return inserted
        + waiting.size() / columns.size()
        + (copy.options().header && !expectsHeader ? 2 : 1);
  }

  private void read(boolean last) {
    while (true) {
      line = nextLine();
      List<@Nullable Fields> row = records.next(last);
      if (row == null) {
        return;
      } else if (expectsHeader) {
        checkHeader(row);
        expectsHeader = false;
      } else {
        decode(row);
      }
      if (waiting.size() == mostRows * columns.size() || waitingBytes > MOST_WAITING_BYTES) {
        insertWaiting();
      }
    }
  }

  private void checkHeader(List<@Nullable Fields> row) {
    List<String> wanted = Lists.transform(columns, each -> PgNames.swap(each.label()));
    if (copy.options().matchesHeader
        && !row.stream()
            .map(field -> field == null ? "" : field.restAsText())
            .toList()
            .equals(wanted)) {
      throw PgState.BAD_COPY_DATA.error(
          "The header does not name the columns " + String.join(", ", wanted));
    }
  }

  private void decode(List<@Nullable Fields> row) {
    if (row.size() != columns.size()) {
      throw PgState.BAD_COPY_DATA.error(
          row.size() > columns.size()
              ? "The row has more fields than the " + columns.size() + " columns"
              : "The row has no field for the column "
                  + PgNames.swap(columns.get(row.size()).label()));
    }
    ZoneId zone = runner.client().zone().id();
    for (int i = 0; i < row.size(); i++) {
      Fields field = row.get(i);
      column = columns.get(i).label();
      waitingBytes += field == null ? 0 : field.left();
      waiting.add(field == null ? null : decoders.get(i).read(field, copy.options().binary, zone));
    }
    column = null;
  }

  private void insertWaiting() {
    for (int rows = mostRows; !waiting.isEmpty(); rows = Math.max(1, rows / SHRINKING)) {
      while (waiting.size() >= rows * columns.size()) {
        insert(rows);
      }
    }
    waitingBytes = 0;
  }

  private void insert(int rows) {
    List<@Nullable Object> values = waiting.subList(0, rows * columns.size());
    line = inserted + (copy.options().header ? 2 : 1);
    try {
      runner.call(new Command(insertOf(rows), values.toArray()), false);
    } catch (DbException failure) {
      if (rows > 1 && failure.sqlState().matches("2[23].*")) {
        // The statement is undone, so its rows can go in one by one, to find the one at fault.
        for (int i = 0; i < rows; i++) {
          insert(1);
        }
      }
      throw failure;
    }
    values.clear();
    inserted += rows;
  }

  private Prepared insertOf(int rows) {
    return inserts.computeIfAbsent(rows, count -> runner.client().prepare(insertText(count)));
  }

  private String insertText(int rows) {
    String names =
        String.join(", ", Lists.transform(columns, each -> QualifiedName.quote(each.name())));
    StringJoiner text =
        new StringJoiner(
            ", ",
            "INSERT INTO " + table.toSql() + " (" + names + ") OVERRIDING SYSTEM VALUE VALUES ",
            "");
    for (int row = 0; row < rows; row++) {
      StringJoiner markers = new StringJoiner(", ", "(", ")");
      for (int i = 1; i <= columns.size(); i++) {
        markers.add("?");
      }
      text.add(markers.toString());
    }
    return text.toString();
  }
}
