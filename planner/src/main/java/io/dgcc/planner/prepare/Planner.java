package io.dgcc.planner.prepare;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.parser.LiteralExtractor;
import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.ddl.V1Texts;
import io.dgcc.planner.query.calcite.WarmUp;
import io.dgcc.planner.routine.Routines;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.planner.statistics.Samples;
import io.dgcc.planner.statistics.StatisticsSource;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.Literals;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The plans of one database. Any thread may ask. */
public final class Planner {
  /** The cache is bounded by the statements' characters, and this many more for each. */
  private static final int CHARACTERS_PER_PLAN = 1_000;

  private static final int CACHED_CHARACTERS = 4_000_000;

  /** A statement, and the arguments that stand for literals that were taken out of its text. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Shaped(Prepared prepared, @Nullable Object[] arguments) {}

  /** What was planned for one catalogue, for as long as the plans' owners live. */
  record Generation(Routines routines, Map<CachedPlan, CachedPlan.Current> plans) {}

  private record Text(String sql, Standpoint from) {}

  final Engine engine;
  private final Function<QualifiedName, @Nullable SystemTable> monitoring;
  private final Cache<Text, Prepared> statements =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(CACHED_CHARACTERS)
          .<Text, Prepared>weigher((text, prepared) -> text.sql.length() + CHARACTERS_PER_PLAN)
          .build();

  private volatile StatisticsSource statistics = new Samples();
  private @Nullable Generation latest;

  /** Those of older catalogues serve the snapshots that have them, until the next collection. */
  private final Cache<Catalog, Generation> generations =
      CacheBuilder.newBuilder().concurrencyLevel(1).weakKeys().weakValues().build();

  /** Makes a planner that finds the tables for monitoring, if any, through {@code monitoring}. */
  public Planner(Engine engine, Function<QualifiedName, @Nullable SystemTable> monitoring) {
    this.engine = engine;
    this.monitoring = monitoring;
    engine.onNewCatalog(this::forgetPlans);
    WarmUp.start();
  }

  /** Parses one statement, or finds it parsed. */
  public Prepared prepare(String sql, Standpoint from) {
    Text text = new Text(sql, from);
    Prepared prepared = statements.getIfPresent(text);
    if (prepared == null) {
      Haste.check();
      prepared = new Prepared(this, sql, SqlText.statement(sql), from);
      if (sql.length() < CACHED_CHARACTERS / 8
          && !(prepared.statement() instanceof Control.WithPassword)) {
        statements.put(text, prepared);
      }
    }
    return prepared;
  }

  /** Costs plain statements from this source from now on, those that have been planned too. */
  public void useStatistics(StatisticsSource source) {
    statistics = source;
  }

  StatisticsSource statistics() {
    return statistics;
  }

  /** Like {@link #prepare}, but texts that differ only in their literals share a plan. */
  public Shaped shape(String sql, Standpoint from) {
    LiteralExtractor.Shape shape = LiteralExtractor.extract(sql);
    if (shape != null) {
      try {
        Object[] arguments = argumentsOf(shape.literals());
        if (arguments != null) {
          Prepared shared = prepare(shape.sql(), from);
          Program program = shared.resolve(engine.catalog(), arguments, ZoneOffset.UTC).program();
          // A function may take its type from a literal, where a procedure's parameters have their
          // own.
          if (!(shared.statement() instanceof Dml.Call) || program.origin() != null) {
            return new Shaped(shared, arguments);
          }
        }
      } catch (DbException misplaced) {
        // The text as it was written gives the failure its true line and column.
      }
    }
    return new Shaped(prepare(sql, from), new Object[0]);
  }

  /** The literals' values, or null if an argument cannot have some literal's type. */
  private static Object @Nullable [] argumentsOf(List<LiteralExtractor.Literal> literals) {
    Object[] arguments = new Object[literals.size()];
    for (int i = 0; i < arguments.length; i++) {
      LiteralExtractor.Literal literal = literals.get(i);
      arguments[i] = literal.text();
      if (literal.number()) {
        Literals.Typed number = Literals.number(literal.text());
        switch (number.type().kind()) {
          case INTEGER -> arguments[i] = ((Long) number.value()).intValue();
          case BIGINT, DECIMAL -> arguments[i] = number.value();
          default -> {
            return null;
          }
        }
      }
    }
    return arguments;
  }

  /**
   * A procedure whose arguments are its IN and INOUT values in order. It fails if there is none.
   */
  public Plan procedure(QualifiedName name, Standpoint from) {
    CachedPlan plan =
        new CachedPlan(this) {
          @Override
          Planned plan(Routines routines) {
            return DirectCall.ofInputs(routines, name, from);
          }
        };
    plan.planned(engine.catalog());
    return plan;
  }

  /** A routine as it is defined now. */
  public Program routine(QualifiedName name) {
    return generation(engine.catalog()).routines.get(name).program();
  }

  /** What a logged command runs. A procedure's arguments are then all its parameters' values. */
  public Plan plan(Origin origin) {
    if (origin instanceof Origin.Definition definition) {
      return prepare(
          definition.sql(),
          Standpoint.of(definition.schema()).along(definition.schema(), definition.path()));
    }
    QualifiedName name = ((Origin.Routine) origin).name();
    return (catalog, inputs, zone) ->
        new Plan.Resolved(generation(catalog).routines.get(name).program(), inputs);
  }

  /**
   * A catalogue of older semantics under the current ones, with its texts meaning what they did.
   */
  public Catalog upgrade(Catalog old) {
    return V1Texts.upgraded(old, this::routines);
  }

  synchronized Generation generation(Catalog catalog) {
    if (latest != null && latest.routines.catalog().equals(catalog)) {
      return latest;
    }
    Generation made = generations.getIfPresent(catalog);
    if (made == null) {
      made = new Generation(routines(catalog), Collections.synchronizedMap(new WeakHashMap<>()));
      generations.put(catalog, made);
    }
    if (catalog.equals(engine.catalog())) {
      latest = made;
    }
    return made;
  }

  private synchronized void forgetPlans() {
    if (latest != null && !latest.routines.catalog().equals(engine.catalog())) {
      latest = null;
    }
  }

  Routines routines(Catalog catalog) {
    return new Routines(
        catalog, monitoring, sql -> prepare(sql, Standpoint.of(QualifiedName.PUBLIC)).statement());
  }
}
