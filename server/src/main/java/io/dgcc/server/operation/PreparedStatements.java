package io.dgcc.server.operation;

import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.postgres.PgNames;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Operation;
import io.dgcc.server.backend.ParsedStatement;
import io.dgcc.server.backend.Task;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.format.Decoder;
import io.dgcc.server.syntax.Words;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** PREPARE, EXECUTE and DEALLOCATE, which share their names with the protocol's Parse. */
final class PreparedStatements {
  private static final Set<String> PREPARABLE =
      Set.of(
          "SELECT", "VALUES", "TABLE", "WITH", "(", "INSERT", "UPDATE", "DELETE", "MERGE", "CALL");

  private PreparedStatements() {}

  static Operation prepare(PgStatement text, Backend backend) {
    Words in = new Words(text, 1);
    if (in.is("TRANSACTION")) {
      throw DbException.unsupported("Two-phase commit");
    }
    String name = PgNames.swap(in.name());
    List<PgStatement> types = in.is("(") ? in.list() : List.of();
    in.expect("AS");
    if (PREPARABLE.stream().noneMatch(in::is)) {
      throw in.expected("a query, a write or a call");
    }
    // A text of its own, so that it does not keep the whole script that it came in.
    String source = in.rest().source();
    return Operations.doing(
        "PREPARE",
        () -> {
          List<@Nullable Decoder> declared = new ArrayList<>();
          types.forEach(type -> declared.add(Decoder.of(typeOf(type, backend))));
          backend.names.add(
              name,
              Operations.prepare(Words.statement(source), declared, source.length(), backend));
        });
  }

  private static DataType typeOf(PgStatement name, Backend backend) {
    Operation cast =
        Operations.plain(Words.statement("SELECT CAST(NULL AS " + name.source() + ")"), backend);
    return Objects.requireNonNull(cast.columns(List.of())).get(0).type();
  }

  static Operation execute(PgStatement text, Backend backend) {
    Words in = new Words(text, 1);
    String name = PgNames.swap(in.name());
    List<PgStatement> expressions = in.is("(") ? in.list() : List.of();
    in.expectEnd();
    return new Operation() {
      @Override
      public @Nullable List<ResultColumn> columns(List<Decoder> parameters) {
        return target(name, expressions.size(), backend).columns();
      }

      @Override
      public Task begin(@Nullable Object[] arguments, boolean alone) {
        ParsedStatement target = target(name, expressions.size(), backend);
        Operation operation = target.operation();
        backend.current = null;
        return expressions.isEmpty()
            ? operation.begin(new Object[0], alone)
            : new Evaluation(expressions, backend)
                .then(
                    arguments,
                    alone,
                    (columns, values) ->
                        operation.begin(converted(columns, values, target, backend), alone));
      }
    };
  }

  private static ParsedStatement target(String name, int arguments, Backend backend) {
    ParsedStatement target = backend.names.statement(name);
    if (target.text == null || !PREPARABLE.contains(target.text.word(0))) {
      throw DbException.unsupported("EXECUTE of anything but a query, a write or a call");
    } else if (target.parameters.size() != arguments) {
      throw SqlState.SYNTAX_ERROR.error(
          "The prepared statement takes "
              + target.parameters.size()
              + " arguments, not "
              + arguments);
    }
    return target;
  }

  private static @Nullable Object[] converted(
      List<ResultColumn> columns,
      @Nullable Object[] values,
      ParsedStatement target,
      Backend backend) {
    @Nullable Object[] arguments = new Object[target.parameters.size()];
    for (int i = 0; i < arguments.length; i++) {
      Object value = values[i];
      arguments[i] =
          value == null
              ? null
              : target
                  .parameters
                  .get(i)
                  .convert(value, columns.get(i).type(), backend.client.zone().id());
    }
    return arguments;
  }

  static Operation deallocate(PgStatement text, Backend backend) {
    Words in = new Words(text, text.word(1).equals("PREPARE") && text.tokens().size() > 2 ? 2 : 1);
    String name = in.take("ALL") ? null : PgNames.swap(in.name());
    in.expectEnd();
    return name == null
        ? Operations.doing("DEALLOCATE ALL", backend.names::closeStatements)
        : Operations.doing(
            "DEALLOCATE",
            () -> {
              backend.names.statement(name);
              backend.names.closeStatement(name);
            });
  }
}
