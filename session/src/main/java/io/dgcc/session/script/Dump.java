package io.dgcc.session.script;

import com.google.common.collect.Lists;
import io.dgcc.engine.read.Reading;
import io.dgcc.parser.ParseLimits;
import io.dgcc.parser.UnicodeEscapes;
import io.dgcc.planner.system.RightsScript;
import io.dgcc.planner.system.SchemaScript;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.temporal.Temporal;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The statements that recreate a snapshot of a database. */
public final class Dump {
  private static final int ROWS_PER_INSERT = 200;
  private static final int CHARS_PER_INSERT = 1 << 16;
  private static final UnicodeEscapes VALUES = new UnicodeEscapes(Literals::isFragile, false);

  /** The text of a view or a routine is stored, so it is respelled no more than it must be. */
  private static final UnicodeEscapes DEFINITIONS = new UnicodeEscapes(Literals::isFragile, true);

  private final Reading snapshot;
  private final Catalog catalog;
  private final Consumer<String> out;
  private String schema = "";

  /**
   * What a script holds.
   *
   * @param drop whether it first drops what it is about to create
   * @param passwords whether users come with the verifiers of their passwords
   * @param spelling what turns a statement's stored names into its reader's
   */
  public record Options(
      boolean data, boolean drop, boolean passwords, UnaryOperator<String> spelling) {
    public Options(boolean data, boolean drop) {
      this(data, drop, true, UnaryOperator.identity());
    }
  }

  private Dump(Reading snapshot, Options options, Consumer<String> out) {
    this.snapshot = snapshot;
    this.catalog = snapshot.catalog().listed(null);
    this.out =
        statement ->
            out.accept(
                (statement.startsWith("COMMENT ") ? VALUES : DEFINITIONS)
                        .apply(options.spelling.apply(statement))
                    + ";");
  }

  /** Hands over each statement with its semicolon. */
  public static void each(Reading snapshot, Options options, Consumer<String> out) {
    Dump dump = new Dump(snapshot, options, out);
    dump.all(options.data, options.drop);
    RightsScript.of(dump.catalog.rights(), options.passwords).forEach(dump.out);
  }

  /** Writes the same statements as a script. */
  public static void write(Reading snapshot, Options options, Writer out) throws IOException {
    try {
      each(
          snapshot,
          options,
          statement -> {
            try {
              out.append(statement).append('\n');
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private void all(boolean data, boolean drop) {
    SchemaScript script = SchemaScript.lasting(catalog);
    use(QualifiedName.PUBLIC);
    if (drop) {
      drops();
    }
    for (SchemaScript.Step step : script.beforeRows()) {
      use(step.schema());
      out.accept(
          drop ? step.sql().replaceFirst("^CREATE SCHEMA ", "$0IF NOT EXISTS ") : step.sql());
    }
    if (data) {
      catalog.tables().values().forEach(this::rows);
    }
    SchemaScript.counterPositions(catalog).forEach(out);
    for (SchemaScript.Step step : script.afterRows()) {
      use(step.schema());
      out.accept(step.sql());
    }
    use(QualifiedName.PUBLIC);
  }

  private void use(String next) {
    if (!next.equals(schema)) {
      schema = next;
      out.accept("SET SCHEMA " + QualifiedName.quote(next));
    }
  }

  private void drops() {
    catalog
        .triggers()
        .keySet()
        .forEach(name -> out.accept("DROP TRIGGER IF EXISTS " + name.toSql()));
    catalog
        .invalidViews()
        .keySet()
        .forEach(name -> out.accept("DROP VIEW IF EXISTS " + name.toSql()));
    for (Definition each :
        Lists.reverse(Definition.inOrder(catalog.views().values(), catalog.routines().values()))) {
      out.accept("DROP " + each.kind() + " IF EXISTS " + each.name().toSql());
    }
    catalog
        .tables()
        .keySet()
        .forEach(name -> out.accept("DROP TABLE IF EXISTS " + name.toSql() + " CASCADE"));
    catalog
        .domains()
        .keySet()
        .forEach(name -> out.accept("DROP DOMAIN IF EXISTS " + name.toSql() + " CASCADE"));
    catalog
        .sequences()
        .keySet()
        .forEach(name -> out.accept("DROP SEQUENCE IF EXISTS " + name.toSql()));
    catalog
        .constants()
        .keySet()
        .forEach(name -> out.accept("DROP CONSTANT IF EXISTS " + name.toSql()));
  }

  private void rows(Table table) {
    List<Column> columns = table.spec().columns();
    String head =
        insertInto(
                table.spec().name(),
                columns.stream().filter(column -> !column.isComputed()).toList())
            + "\n";
    StringBuilder insert = new StringBuilder();
    int count = 0;
    for (Iterator<@Nullable Object[]> rows = snapshot.rows(table); rows.hasNext(); ) {
      @Nullable Object[] values = rows.next();
      StringJoiner row = new StringJoiner(", ", "(", ")");
      for (int i = 0; i < columns.size(); i++) {
        if (columns.get(i).isComputed()) {
          continue;
        }
        DataType type = columns.get(i).type();
        // As plain strings, dates and times let the statements of a table share one plan.
        row.add(
            values[i] instanceof Temporal time
                ? Literals.quote(Conversions.toText(time, type))
                : VALUES.apply(Literals.toSql(values[i], type)));
      }
      if (head.length() + row.length() > ParseLimits.STATEMENT_LENGTH) {
        throw SqlState.LIMIT_EXCEEDED.error(
            "A row of "
                + table.spec().name()
                + " is too long for one statement; BACKUP can save it");
      }
      if (count == ROWS_PER_INSERT
          || (count > 0 && insert.length() + row.length() > CHARS_PER_INSERT)) {
        out.accept(insert.toString());
        insert.setLength(0);
        count = 0;
      }
      insert.append(count++ == 0 ? head : ",\n").append(row);
    }
    if (count > 0) {
      out.accept(insert.toString());
    }
  }

  /** An {@code INSERT} as far as {@code VALUES}, which may give values to identity columns too. */
  public static String insertInto(QualifiedName table, List<Column> columns) {
    StringJoiner names = new StringJoiner(", ", " (", ")");
    columns.forEach(column -> names.add(QualifiedName.quote(column.name())));
    boolean always =
        columns.stream()
            .anyMatch(column -> column.identity() != null && column.identity().always());
    return "INSERT INTO "
        + table.toSql()
        + names
        + (always ? " OVERRIDING SYSTEM VALUE" : "")
        + " VALUES";
  }
}
