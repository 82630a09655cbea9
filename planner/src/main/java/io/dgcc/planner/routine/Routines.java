package io.dgcc.planner.routine;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.dgcc.engine.program.Parameter;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Routine;
import io.dgcc.parser.ast.Statement;
import io.dgcc.planner.postgres.PgCatalog;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.planner.text.Spelling;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.table.Catalog;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The routines of one catalogue, compiled when they are first needed. Any thread may ask. */
public final class Routines {
  private final Catalog catalog;
  private final Function<QualifiedName, @Nullable SystemTable> monitoring;
  private final Function<String, Statement> parser;
  private final Map<TriggerSpec, Compiled> triggers = new ConcurrentHashMap<>();
  private final Map<QualifiedName, Compiled> compiled = new ConcurrentHashMap<>();

  /** The names of the routines, and the triggers, that are being compiled. */
  private final Set<Object> inProgress = new HashSet<>();

  public Routines(
      Catalog catalog,
      Function<QualifiedName, @Nullable SystemTable> monitoring,
      Function<String, Statement> parser) {
    this.catalog = catalog;
    this.monitoring = monitoring;
    this.parser = parser;
  }

  public Catalog catalog() {
    return catalog;
  }

  @Nullable SystemTable systemTable(QualifiedName name, Standpoint reader, boolean stored) {
    SystemTable figures = monitoring.apply(name);
    if (figures != null) {
      // They show keys, and what other connections do.
      reader.requireAdmin("reading " + name, catalog);
      return figures;
    }
    Catalog listed = catalog.listed(reader.temporarySchema());
    SystemTable table =
        stored
            ? InformationSchema.table(listed, name)
            : InformationSchema.withFigures(listed, name);
    return table != null ? table : PgCatalog.table(listed, name);
  }

  /** The routine of a name that has one part or more, looked up from a standpoint. */
  public @Nullable RoutineSpec find(List<String> names, Standpoint from) {
    return catalog.routines().get(qualify(names, from));
  }

  public QualifiedName qualify(List<String> names, Standpoint from) {
    return from.find(names, catalog.routines()::containsKey);
  }

  public Compiled get(QualifiedName name) {
    Compiled done = compiled.get(name);
    if (done != null) {
      return done;
    }
    RoutineSpec spec = catalog.routines().get(name);
    if (spec == null) {
      throw notFound(name);
    }
    return requireNonNull(compile(spec));
  }

  DbException notFound(QualifiedName name) {
    Iterable<String> known =
        Iterables.transform(
            Spelling.candidates(name.name(), catalog.routines()), QualifiedName::name);
    return SqlState.ROUTINE_NOT_FOUND.error(
        "Procedure \"" + name + "\" not found" + Spelling.hint(name.name(), known));
  }

  /** The compiled routine, or null if it is being compiled further up this thread's stack. */
  public synchronized @Nullable Compiled compile(RoutineSpec spec) {
    QualifiedName name = spec.name();
    if (!compiled.containsKey(name) && !inProgress.contains(name)) {
      compiled.put(name, read(spec, Meanings.IGNORED));
    }
    return compiled.get(name);
  }

  /** Compiles a routine's text afresh, which need not be the text that the catalogue has. */
  public Compiled read(RoutineSpec spec, Meanings meanings) {
    return read(spec, meanings, Standpoint.of(spec.name().schema()));
  }

  /** The same, within the privileges of a standpoint's user. */
  public Compiled read(RoutineSpec spec, Meanings meanings, Standpoint from) {
    return read(
        spec.name(),
        spec.name(),
        () -> ProgramCompiler.routine(this, spec.name(), definition(spec), from, meanings));
  }

  Compiled trigger(TriggerSpec spec) {
    Compiled done = triggers.get(spec);
    return done != null ? done : requireNonNull(compile(spec));
  }

  /** The compiled trigger, or null if it is being compiled further up this thread's stack. */
  synchronized @Nullable Compiled compile(TriggerSpec spec) {
    if (!triggers.containsKey(spec) && !inProgress.contains(spec)) {
      triggers.put(spec, read(spec, Meanings.IGNORED, Standpoint.of(spec.name().schema())));
    }
    return triggers.get(spec);
  }

  /** Compiles a trigger's text afresh, within the privileges of a standpoint's user. */
  public Compiled read(TriggerSpec spec, Meanings meanings, Standpoint from) {
    return read(
        spec,
        spec.name(),
        () ->
            ProgramCompiler.trigger(
                this,
                spec,
                ((Ddl.CreateTrigger) parser.apply(spec.sql())).trigger(),
                from,
                meanings));
  }

  private synchronized Compiled read(Object key, QualifiedName name, Supplier<Compiled> compiler) {
    inProgress.add(key);
    try {
      checkDepth(inProgress.size(), name);
      Compiled result = compiler.get();
      checkDepth(result.depth(), name);
      return result;
    } finally {
      inProgress.remove(key);
    }
  }

  private static void checkDepth(int depth, QualifiedName name) {
    if (depth > Limits.CALL_DEPTH) {
      throw SqlState.STATEMENT_TOO_COMPLEX.error(
          "Routines and triggers may call one another "
              + Limits.CALL_DEPTH
              + " deep; "
              + name
              + " goes deeper");
    }
  }

  Routine definition(RoutineSpec spec) {
    return ((Ddl.CreateRoutine) parser.apply(spec.sql())).routine();
  }

  ImmutableList<Parameter> parametersOf(Routine routine, String schema) {
    return routine.parameters().stream()
        .map(
            parameter ->
                new Parameter(
                    parameter.name().getSimple(),
                    SqlText.type(parameter.type(), catalog, schema),
                    parameter.mode() != Routine.Mode.OUT,
                    parameter.mode() != Routine.Mode.IN))
        .collect(toImmutableList());
  }
}
