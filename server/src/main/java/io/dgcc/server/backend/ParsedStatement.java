package io.dgcc.server.backend;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.format.Columns;
import io.dgcc.server.format.Decoder;
import io.dgcc.server.report.Reports;
import io.dgcc.session.Client;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A prepared statement. Its parameters' and columns' types never change, since the client remembers
 * them.
 */
public final class ParsedStatement {
  /** Null if the text is empty. */
  public final @Nullable PgStatement text;

  public final List<Decoder> parameters = new ArrayList<>();

  /**
   * The columns that the client was last told of, which for {@link Operation#hasLateColumns} may
   * vary.
   */
  public @Nullable List<ResultColumn> told;

  final int sizeBytes;
  private final Client client;
  private final Supplier<Operation> reader;
  private Operation operation;
  private @Nullable List<ResultColumn> columns;
  private Standpoint standpoint;
  private WeakReference<Catalog> catalog;

  /** Reads a statement, and infers the types of the parameters for which none is declared. */
  public ParsedStatement(
      @Nullable PgStatement text,
      List<@Nullable Decoder> declared,
      int sizeBytes,
      Client client,
      Supplier<Operation> reader) {
    this.text = text;
    this.sizeBytes = sizeBytes;
    this.client = client;
    this.reader = reader;
    standpoint = client.standpoint();
    catalog = new WeakReference<>(client.catalog());
    operation = reader.get();
    int count =
        Math.max(
            declared.size(),
            text == null || text.word(0).equals("PREPARE") ? 0 : text.parameterCount());
    List<DataType> inferred = null;
    for (int i = 0; i < count; i++) {
      Decoder given = i < declared.size() ? declared.get(i) : null;
      if (given == null) {
        inferred = inferred == null ? operation.parameterTypes() : inferred;
        given = Decoder.of(i < inferred.size() ? inferred.get(i) : DataType.NULL);
      }
      parameters.add(given);
    }
    columns = operation.columns(parameters);
    told = columns;
  }

  /** What the statement means now, after any DDL or change of schema. */
  @CanIgnoreReturnValue
  public Operation operation() {
    Catalog now = client.catalog();
    Standpoint from = client.standpoint();
    if (!catalog.refersTo(now) || !standpoint.equals(from)) {
      Operation fresh = reader.get();
      List<ResultColumn> next = fresh.columns(parameters);
      boolean same =
          (next == null || columns == null)
              ? Objects.equals(next, columns)
              : Columns.agree(next, columns);
      if (!same && !fresh.hasLateColumns()) {
        throw Reports.staleStatement();
      }
      operation = fresh;
      columns = next;
      standpoint = from;
      catalog = new WeakReference<>(now);
    }
    return operation;
  }

  public @Nullable List<ResultColumn> columns() {
    return columns;
  }
}
