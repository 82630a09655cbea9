package io.dgcc.bench.mixed;

import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Load;
import io.dgcc.bench.run.Mode;
import io.dgcc.bench.run.Product;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.workload.Accounts;
import java.io.Serializable;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Memory under an idle snapshot, before and after each round of writes to a few hot rows. */
public record KeptVersions(Subject subject, Accounts accounts, int rounds, long writesPerRound)
    implements Jvm.Task<List<KeptVersions.Reading>> {
  private static final int WRITES_PER_TRANSFER = 2;
  private static final double SLICE_SECONDS = 0.05;

  /** A writer that commits nothing for this many slices is waiting for the reader. */
  private static final int STALLED_SLICES = 5;

  /**
   * Memory after some writes.
   *
   * @param bytes the columns of {@code SYS.MEMORY}, where the database has that
   */
  public record Reading(long writes, double heapMegabytes, Map<String, Long> bytes)
      implements Serializable {}

  /** The readings end early if the writer stalls. */
  @Override
  public List<Reading> call() throws SQLException {
    try (Bank bank = new Bank(subject, accounts)) {
      // Not pipelined, so that every transfer is a commit of its own for the snapshot to miss.
      boolean procedures = subject.product().offers(Mode.PROCEDURES);
      Load load = bank.transfers(procedures ? Mode.PROCEDURES : Mode.STATEMENTS, 1);
      load.run(SLICE_SECONDS);
      List<Reading> readings = bank.besideSnapshot(() -> write(bank, load));
      bank.check();
      return readings;
    }
  }

  private List<Reading> write(Bank bank, Load load) throws SQLException {
    List<Reading> readings = new ArrayList<>(List.of(read(bank, 0)));
    long writes = 0;
    for (int round = 1; round <= rounds; round++) {
      for (int idleSlices = 0; writes < round * writesPerRound; ) {
        long transfers = load.run(SLICE_SECONDS).committed.of(0);
        writes += transfers * WRITES_PER_TRANSFER;
        idleSlices = transfers == 0 ? idleSlices + 1 : 0;
        if (idleSlices == STALLED_SLICES) {
          return readings;
        }
      }
      readings.add(read(bank, writes));
    }
    return readings;
  }

  private Reading read(Bank bank, long writes) throws SQLException {
    Map<String, Long> bytes = new HashMap<>();
    if (subject.product() == Product.DGCC) {
      try (Statement statement = bank.rig.connection(1).createStatement();
          ResultSet row = statement.executeQuery("SELECT * FROM SYS.MEMORY")) {
        row.next();
        for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
          bytes.put(row.getMetaData().getColumnLabel(i), row.getLong(i));
        }
      }
    }
    return new Reading(writes, Jvm.liveMegabytes(), bytes);
  }
}
