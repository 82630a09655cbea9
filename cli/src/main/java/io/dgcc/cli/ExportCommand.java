package io.dgcc.cli;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.dgcc.cli.csv.ImportOptions;
import io.dgcc.cli.output.CsvOutput;
import io.dgcc.cli.output.Streams;
import io.dgcc.cli.session.Input;
import io.dgcc.cli.session.Link;
import io.dgcc.cli.session.TypedNames;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.session.Client;
import io.dgcc.session.TableHold;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.Literals;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Writes a table or a query's result as CSV or TSV, in UTF-8.")
final class ExportCommand extends Subcommand {
  private static final Pattern QUERY = Pattern.compile("(?is)\\s*[^\\s\"]*[\\s(*].*\\S.*");

  @Parameters(index = "0", paramLabel = "TABLE|QUERY", description = "A table, a view or a query.")
  private String source = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FILE",
      description = "The file. The default is standard output.")
  private String file = Input.STANDARD;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      converter = ImportOptions.Delimiter.class,
      description =
          "A character, or tab. The default is a comma, or a tab for a FILE that ends in .tsv.")
  private @Nullable Character delimiter;

  @Option(
      names = "--spreadsheet",
      description =
          "Makes it safe to open in a spreadsheet: a byte-order mark, and ' before a text that would run as a formula.")
  private boolean forSpreadsheet;

  @Override
  void run(Streams streams) throws IOException {
    try (Link link = database.openExisting(streams)) {
      Client client = link.client();
      Set<QualifiedName> tables = client.catalog().tables().keySet();
      if (QUERY.matcher(source).matches()) {
        export(link, source, streams);
        return;
      }
      QualifiedName name =
          TypedNames.read(
              source, client.schema(), Sets.union(tables, client.catalog().views().keySet()));
      try (TableHold hold = TableHold.of(client, name::equals)) {
        Table table = hold.catalog().tables().get(name);
        if (table == null) {
          export(link, "SELECT * FROM " + name.toSql(), streams);
        } else {
          List<ResultColumn> columns =
              Lists.transform(table.spec().columns(), column -> ResultColumn.of(name, column));
          streams.write(file, out -> write(List.copyOf(columns), rowsOf(table), out));
        }
      }
    }
  }

  private void export(Link link, String query, Streams streams) throws IOException {
    if (!io.dgcc.session.Command.of(link.client(), query).isQuery()) {
      throw SqlState.NOT_A_QUERY.error(
          "Only a table or a query can be exported, not " + Literals.excerpt(query));
    }
    for (Rows rows : link.execute(query).results()) {
      streams.write(file, out -> write(rows.columns(), rows.rows().iterator(), out));
    }
  }

  private void write(List<ResultColumn> columns, Iterator<@Nullable Object[]> rows, Writer out)
      throws IOException {
    char usual = file.toLowerCase(Locale.ROOT).endsWith(".tsv") ? '\t' : ',';
    out.write(forSpreadsheet ? "\uFEFF" : "");
    new CsvOutput(delimiter == null ? usual : delimiter, forSpreadsheet, true)
        .write(columns, rows, out);
  }

  private static Iterator<@Nullable Object[]> rowsOf(Table table) {
    Cursor cursor = table.primary().all();
    return new AbstractIterator<>() {
      @Override
      protected @Nullable Object @Nullable [] computeNext() {
        int slot = cursor.next();
        return slot < 0 ? endOfData() : table.row(slot);
      }
    };
  }
}
