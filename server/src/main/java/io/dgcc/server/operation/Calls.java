package io.dgcc.server.operation;

import com.google.common.collect.Lists;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.postgres.PgType;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Operation;
import io.dgcc.server.backend.Task;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.dialect.PgToken;
import io.dgcc.server.format.Decoder;
import io.dgcc.server.syntax.Words;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Calls of procedures, whose OUT values are a row. PostgreSQL's clients write NULL for an OUT
 * parameter, or leave it out, or as pgjdbc does send a parameter of the type void in any place.
 */
final class Calls {
  private Calls() {}

  /** {@code SELECT * FROM p(..)}, which may be the call of a procedure. */
  static Operation ofQuery(
      PgStatement query, PgStatement.Call call, List<@Nullable Decoder> declared, Backend backend) {
    RoutineSpec routine = find(call.routine(), backend);
    if (routine != null && !routine.function()) {
      return of(call.statement(), declared, true, backend);
    } else if (!hasVoid(declared)) {
      return Operations.plain(query, backend);
    }
    Words in = new Words(query, 3);
    in.names();
    String head = in.since(0).source();
    String arguments = sources(withoutVoid(in.list(), declared));
    return Operations.plain(
        Words.statement(head + "(" + arguments + ") " + (in.atEnd() ? "" : in.rest().source())),
        backend);
  }

  static Operation of(
      PgStatement text, List<@Nullable Decoder> declared, boolean asQuery, Backend backend) {
    Planned written = planned(text, asQuery, backend);
    if (!hasVoid(declared) && isDirect(written)) {
      return written;
    }
    Words in = new Words(text, 1);
    RoutineSpec routine = in.isName() ? find(in.names(), backend) : null;
    if (routine == null || routine.function() || !in.is("(")) {
      return written;
    }
    Haste.check();
    String head = in.since(0).source();
    List<Parameter> parameters =
        backend.client.database().planner().routine(routine.name()).parameters();
    List<PgStatement> inputs = inputs(in.list(), parameters, declared);
    if (inputs == null || !in.atEnd()) {
      return written;
    }
    Planned arranged =
        planned(
            call(head, parameters, Lists.transform(inputs, PgStatement::source)), asQuery, backend);
    if (isDirect(arranged) || parameters.stream().noneMatch(Parameter::out)) {
      return arranged;
    }
    List<String> markers =
        IntStream.rangeClosed(1, inputs.size()).mapToObj(number -> "$" + number).toList();
    return new Computed(
        inputs,
        parameters.stream().filter(Parameter::in).toList(),
        new Evaluation(inputs, backend),
        planned(call(head, parameters, markers), asQuery, backend));
  }

  private static Planned planned(PgStatement text, boolean asQuery, Backend backend) {
    return new Planned(Operations.command(text, backend), text, asQuery, backend);
  }

  private static boolean isDirect(Planned call) {
    try {
      return call.isDirectCall();
    } catch (DbException metAgainIfItMatters) {
      return false;
    }
  }

  private static @Nullable RoutineSpec find(List<String> names, Backend backend) {
    Catalog catalog = backend.client.catalog();
    return catalog
        .routines()
        .get(backend.client.standpoint().find(names, catalog.routines()::containsKey));
  }

  private static boolean hasVoid(List<@Nullable Decoder> declared) {
    for (Decoder each : declared) {
      if (isVoid(each)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isVoid(@Nullable Decoder type) {
    return type != null && type.oid() == PgType.VOID.oid();
  }

  /** The place of the parameter that is a whole argument, or -1. */
  private static int markerOf(PgStatement argument) {
    return argument.tokens().size() == 1
            && argument.tokens().get(0).kind() == PgToken.Kind.PARAMETER
        ? argument.parameterCount() - 1
        : -1;
  }

  private static List<PgStatement> withoutVoid(
      List<PgStatement> arguments, List<@Nullable Decoder> declared) {
    return arguments.stream()
        .filter(
            each ->
                markerOf(each) < 0
                    || markerOf(each) >= declared.size()
                    || !isVoid(declared.get(markerOf(each))))
        .toList();
  }

  /** The arguments for the IN and INOUT parameters, or null if their number fits no form. */
  private static @Nullable List<PgStatement> inputs(
      List<PgStatement> arguments, List<Parameter> parameters, List<@Nullable Decoder> declared) {
    List<PgStatement> given = withoutVoid(arguments, declared);
    if (given.size() == parameters.stream().filter(Parameter::in).count()) {
      return given;
    }
    return arguments.size() != parameters.size()
        ? null
        : IntStream.range(0, parameters.size())
            .filter(i -> parameters.get(i).in())
            .mapToObj(arguments::get)
            .toList();
  }

  private static PgStatement call(String head, List<Parameter> parameters, List<String> inputs) {
    Iterator<String> next = inputs.iterator();
    List<String> arguments = new ArrayList<>();
    parameters.forEach(parameter -> arguments.add(parameter.in() ? next.next() : "NULL"));
    return Words.statement(head + "(" + String.join(", ", arguments) + ")");
  }

  static String sources(List<PgStatement> parts) {
    return parts.stream().map(PgStatement::source).collect(Collectors.joining(", "));
  }

  /** A call with outputs whose arguments are expressions, which are evaluated first. */
  private record Computed(
      List<PgStatement> arguments, List<Parameter> parameters, Evaluation evaluation, Planned call)
      implements Operation {
    @Override
    public List<DataType> parameterTypes() {
      List<DataType> types = new ArrayList<>(evaluation.parameterTypes());
      for (int i = 0; i < arguments.size(); i++) {
        if (markerOf(arguments.get(i)) >= 0) {
          types.set(markerOf(arguments.get(i)), parameters.get(i).type());
        }
      }
      return types;
    }

    @Override
    public @Nullable List<ResultColumn> columns(List<Decoder> given) {
      return call.columns(
          parameters.stream().map(parameter -> Decoder.of(parameter.type())).toList());
    }

    @Override
    public Task begin(@Nullable Object[] given, boolean alone) {
      return evaluation.then(given, alone, (columns, values) -> call.begin(values, alone));
    }
  }
}
