package io.dgcc.cli;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.collect.Sets;
import io.dgcc.cli.csv.ImportOptions;
import io.dgcc.cli.output.CsvOutput;
import io.dgcc.cli.output.Streams;
import io.dgcc.cli.session.Input;
import io.dgcc.cli.session.Link;
import io.dgcc.cli.session.TypedNames;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.RowSource;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.Literals;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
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

      if (QUERY.matcher(source).matches()) {
        export(link, source, streams);
        return;
      }
      Catalog catalog = link.outline().catalog();
      QualifiedName name =
          TypedNames.read(
              source,
              link.schema(),
              Sets.union(catalog.tables().keySet(), catalog.views().keySet()));
      export(link, link.spelled("SELECT * FROM " + name.toSql()), streams);
    }
  }

  private void export(Link link, String query, Streams streams) throws IOException {
    for (Rows rows : resultsOf(link, query)) {
      try (RowSource more = rows.more()) {
        streams.write(
            file,
            out ->
                write(rows.columns(), Iterators.concat(rows.rows().iterator(), rest(more)), out));
      }
    }
  }

  private static List<Rows> resultsOf(Link link, String query) {
    try {
      if (!(SqlText.statement(query).statement() instanceof Dml.Call)) {
        return link.stream(query).results();
      }
    } catch (DbException e) {
      if (!e.is(SqlState.NOT_A_QUERY)) {
        throw e;
      }
    }
    throw SqlState.NOT_A_QUERY.error(
        "Only a table or a query can be exported, not " + Literals.excerpt(query));
  }

  private void write(List<ResultColumn> columns, Iterator<@Nullable Object[]> rows, Writer out)
      throws IOException {
    char usual = file.toLowerCase(Locale.ROOT).endsWith(".tsv") ? '\t' : ',';
    out.write(forSpreadsheet ? "\uFEFF" : "");
    new CsvOutput(delimiter == null ? usual : delimiter, forSpreadsheet, true)
        .write(columns, rows, out);
  }

  private static Iterator<@Nullable Object[]> rest(@Nullable RowSource more) {
    return Iterators.concat(
        new AbstractIterator<Iterator<@Nullable Object[]>>() {
          @Override
          protected @Nullable Iterator<@Nullable Object[]> computeNext() {
            List<@Nullable Object[]> rows = more == null ? List.of() : more.fetch();
            return rows.isEmpty() ? endOfData() : rows.iterator();
          }
        });
  }
}
