package io.dgcc.server.copy;

import io.dgcc.server.syntax.Words;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A COPY statement.
 *
 * @param table the table as the client named it, unless a query is copied
 * @param query what gives the rows and the columns
 * @param listsColumns whether the client has named the table's columns
 */
public record Copy(@Nullable String table, PgStatement query, boolean listsColumns, boolean fromClient, CopyOptions options) {
  public static Copy read(PgStatement statement) {
    Words in = new Words(statement, 1);
    boolean binary = in.take("BINARY");
    String table = null;
    List<String> columns = List.of();
    PgStatement query;
    if (in.is("(")) {
      query = new Words(in.enclosed(), 0).rest();
    } else {
      int start = in.place();
      in.names();
      table = in.since(start).source();
      columns = in.is("(") ? CopyOptions.names(in) : columns;
      query = Words.statement("SELECT " + (columns.isEmpty() ? "*" : quoted(columns)) + " FROM " + table);
    }
    boolean fromClient = table != null && in.take("FROM");
    if (!fromClient) {
      in.expect("TO");
    }
    if (!in.take("STDIN") && !in.take("STDOUT")) {
      throw in.atEnd()
          ? in.expected("STDIN or STDOUT")
          : DbException.unsupported("COPY with a file or a program of the server, in place of STDIN, STDOUT or psql's \\copy,");
    }
    return new Copy(table, query, !columns.isEmpty(), fromClient, new CopyOptions(in, binary, fromClient));
  }

  /** Stored names as a list in a client's SQL. */
  static String quoted(List<String> names) {
    return names.stream().map(name -> QualifiedName.quote(PgNames.swap(name))).collect(Collectors.joining(", "));
  }
}
