package io.dgcc.engine.schedule;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.code.Bailout;
import io.dgcc.engine.commit.Committer;
import io.dgcc.engine.commit.Turn;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.transaction.CheckingView;
import io.dgcc.engine.transaction.Claimant;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.RowWriter;
import org.jspecify.annotations.Nullable;

/** Runs a batch's calls one at a time. Only the thread that has taken the turn touches it. */
final class SerialRunner {
  private final Workbench bench;
  private final RowWriter rows;
  private final CheckingView checks;
  private final Turn turn;
  private final Committer committer;
  private final MemoryBudget budget;

  SerialRunner(
      Workbench bench, CheckingView checks, Turn turn, Committer committer, MemoryBudget budget) {
    this.bench = bench;
    this.rows = bench.rows();
    this.checks = checks;
    this.turn = turn;
    this.committer = committer;
    this.budget = budget;
  }

  /**
   * Ends a call that has its place in the order, and adds it to the open commit. Returns null, or
   * else why it was undone and must go on outside the batch. What it throws is no failure of the
   * call's, but of the commit.
   */
  @Nullable Interruption run(Call call, Claimant claimant) {
    if (call.failure() != null || !prepare(call)) {
      committer.ended(call);
      return null;
    } else if (call.program().kind() == Program.Kind.DEFINITION) {
      return define(call, claimant);
    }
    Interruption stop = attempt(call, claimant);
    if (stop == null) {
      committer.ended(call);
    }
    return stop;
  }

  /** Ends a run of calls. */
  void rest() {
    bench.rest();
  }

  private boolean prepare(Call call) {
    try {
      call.checkWanted();
      call.resolve(committer.catalog());
      call.checkMayWrite();
      return true;
    } catch (RuntimeException | Error thrown) {
      call.fail(Failures.of(thrown));
      return false;
    }
  }

  /** DDL is alone in its commit. */
  private @Nullable Interruption define(Call call, Claimant claimant) {
    committer.flush();
    long usedBytes = budget.usedBytes();
    Interruption stop = attempt(call, claimant);
    Catalog next = stop == null && call.failure() == null ? call.takeDefined() : null;
    if (next != null) {
      if (!next.equals(committer.catalog())) {
        call.wrote();
      }
      if (!call.isPortable()) {
        committer.keepCounters(next);
      }
      committer.install(next);
    } else if (budget.usedBytes() != usedBytes) {
      // Whatever was built is not installed.
      budget.recount(committer.catalog().sizeBytes());
    }
    if (stop == null) {
      committer.ended(call);
      committer.flush();
    }
    return stop;
  }

  private @Nullable Interruption attempt(Call call, Claimant claimant) {
    boolean checked = turn.hasTransactions();
    if (checked) {
      checks.begin(claimant);
    }
    rows.viewThrough(checked ? checks : null);
    while (true) {
      try {
        long begun = bench.begin(call);
        DbException refusal = bench.run(call);
        if (refusal != null) {
          undo();
          call.fail(refusal);
        } else {
          if (checked) {
            checks.verify(rows, 0);
          }
          bench.succeeded(call, begun, 0);
        }
      } catch (Bailout | Interruption again) {
        undo();
        Committer.rewindCounters(bench);
        committer.keep(bench);
        call.reset();
        if (again instanceof Interruption stop) {
          return stop;
        }
        continue;
      } catch (RuntimeException | Error thrown) {
        undo();
        call.fail(Failures.of(thrown));
      }
      committer.keep(bench);
      return null;
    }
  }

  private void undo() {
    rows.checkWhole();
    rows.undo(0, rows.mark());
  }
}
