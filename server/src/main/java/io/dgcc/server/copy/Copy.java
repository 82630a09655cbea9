package io.dgcc.server.copy;

import io.dgcc.planner.postgres.PgNames;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.syntax.Words;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A COPY statement.
 *
 * @param table the parts of the table's name; none if a query is copied
 * @param columns those that the client has named, if any
 * @param query what gives the rows
 */
public record Copy(
    List<String> table,
    List<String> columns,
    PgStatement query,
    boolean fromClient,
    CopyOptions options) {
  public static Copy read(PgStatement statement) {
    Words in = new Words(statement, 1);
    boolean binary = in.take("BINARY");
    List<String> table = in.is("(") ? List.of() : in.names();
    List<String> columns = !table.isEmpty() && in.is("(") ? CopyOptions.names(in) : List.of();
    PgStatement query =
        table.isEmpty() ? new Words(in.enclosed(), 0).rest() : select(columns, table);
    boolean fromClient = !table.isEmpty() && in.take("FROM");
    if (!fromClient) {
      in.expect("TO");
    }
    if (!in.take("STDIN") && !in.take("STDOUT")) {
      throw in.atEnd()
          ? in.expected("STDIN or STDOUT")
          : DbException.unsupported(
              "COPY with a file or a program of the server, in place of STDIN, STDOUT or psql's \\copy,");
    }
    return new Copy(table, columns, query, fromClient, new CopyOptions(in, binary, fromClient));
  }

  /** The query for these columns of the table. */
  public PgStatement queryOf(List<String> chosen) {
    return select(chosen, table);
  }

  private static PgStatement select(List<String> columns, List<String> table) {
    return Words.statement(
        "SELECT "
            + (columns.isEmpty() ? "*" : quoted(columns, ", "))
            + " FROM "
            + quoted(table, "."));
  }

  private static String quoted(List<String> names, String separator) {
    return names.stream()
        .map(name -> QualifiedName.quote(PgNames.swap(name)))
        .collect(Collectors.joining(separator));
  }
}
