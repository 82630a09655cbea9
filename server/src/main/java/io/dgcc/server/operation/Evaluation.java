package io.dgcc.server.operation;

import io.dgcc.engine.result.ResultColumn;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Cursor;
import io.dgcc.server.backend.Operation;
import io.dgcc.server.backend.Result;
import io.dgcc.server.backend.Task;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.syntax.Words;
import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Computes the expressions that a statement has for arguments, and then begins it. */
final class Evaluation {
  /** What begins with the values. */
  interface Sequel {
    Task begin(List<ResultColumn> columns, @Nullable Object[] values);
  }

  private final Operation query;

  Evaluation(List<PgStatement> expressions, Backend backend) {
    query = Operations.plain(Words.statement("SELECT " + Calls.sources(expressions)), backend);
  }

  List<DataType> parameterTypes() {
    return query.parameterTypes();
  }

  Task then(@Nullable Object[] arguments, boolean alone, Sequel sequel) {
    Task first = query.begin(arguments, alone);
    return new Task() {
      private @Nullable Task second;

      @Override
      public @Nullable Result poll() {
        if (second == null) {
          Result values = first.poll();
          if (values == null) {
            return null;
          }
          Cursor row = Objects.requireNonNull(values.rows());
          second = sequel.begin(row.columns(), row.onlyRow());
        }
        return second.poll();
      }
    };
  }
}
