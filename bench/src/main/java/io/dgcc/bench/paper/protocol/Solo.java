package io.dgcc.bench.paper.protocol;

import io.dgcc.bench.paper.model.Trace;
import io.dgcc.bench.workload.Workload;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs calls on the calling thread, with a protocol's costs and nobody to conflict with. */
public final class Solo {
  private final Supplier<Protocol.Arena> arenas;
  private final int procedures;
  private @Nullable Crew crew;

  private Solo(Supplier<Protocol.Arena> arenas, Workload workload) {
    this.arenas = arenas;
    procedures = workload.signatures().size();
  }

  public static Solo under(Protocol protocol, Workload workload) {
    return new Solo(protocol::newArena, workload);
  }

  /** Under no protocol, but telling of what each call would ask of one. */
  public static Solo recording(Workload workload, Consumer<Trace> listener) {
    return new Solo(() -> (worker, usage) -> new Recorder(worker, usage, listener), workload);
  }

  /** The engine must stand still. */
  public void run(Catalog catalog, List<DirectCall> calls) {
    if (crew == null || !crew.serves(catalog)) {
      crew = new Crew(arenas.get(), catalog, procedures, 1, () -> 0);
    }
    Crew.Worker worker = crew.startShift().get(0);
    calls.forEach(worker::complete);
    worker.leave();
  }
}
