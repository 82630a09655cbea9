package io.dgcc.bench.paper.protocol;

import io.dgcc.bench.run.Caller;
import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Workload;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.value.Inputs;
import io.dgcc.engine.code.Bailout;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.schedule.EngineSettings;
import io.dgcc.session.Database;
import io.dgcc.session.Zone;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.RowWriter;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Turns requests into invocations of the engine's compiled procedures, with no driver between. */
public final class DirectCalls {
  private static final Zone ZONE = new Zone();

  /** Above any number that the engine gives a call. */
  private static final AtomicLong NUMBERS = new AtomicLong(1L << 40);

  private static final int NUMBERS_AT_ONCE = 1 << 10;
  private static final int COMPILE_AFTER = EngineSettings.defaults().compileAfter();

  private final List<Plan> plans;
  private long nextNumber;

  /** Makes one thread's source of invocations. */
  public DirectCalls(Database database, Workload workload) {
    plans =
        workload.signatures().stream()
            .map(
                signature ->
                    database
                        .planner()
                        .procedure(
                            new QualifiedName("PUBLIC", signature.name().toUpperCase(Locale.ROOT))))
            .toList();
  }

  public Invocation invocation(Catalog catalog, Request request) {
    Object[] arguments = new Object[request.arguments().length];
    Arrays.setAll(arguments, i -> Inputs.argument(request.arguments()[i], ZONE));
    if (nextNumber % NUMBERS_AT_ONCE == 0) {
      nextNumber = NUMBERS.getAndAdd(NUMBERS_AT_ONCE);
    }
    return new Numbered(
        plans.get(request.procedure()).resolve(catalog, arguments, ZoneOffset.UTC), nextNumber++);
  }

  /** Runs the whole of a call, and returns its failure or null. The caller undoes a failure. */
  public static @Nullable Throwable run(Invocation call, RowWriter rows) {
    Frame frame =
        new Frame(
            rows, Set.of(), Long.MAX_VALUE, call, call.firstValues(), call.program().slotCount());
    frame.compileAfter(COMPILE_AFTER);
    try {
      call.run(frame);
      return null;
    } catch (Bailout bailout) {
      return new Abort();
    } catch (RuntimeException | AssertionError failure) {
      return failure;
    }
  }

  public static boolean isRefusal(Throwable failure) {
    return failure instanceof DbException e && Caller.isRefusal(Errors.of(e));
  }

  private static final class Numbered extends Invocation {
    Numbered(Plan.Resolved resolved, long place) {
      resolved(resolved);
      number = place;
    }
  }
}
