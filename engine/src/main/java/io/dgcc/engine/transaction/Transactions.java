package io.dgcc.engine.transaction;

import io.dgcc.engine.commit.Committer;
import io.dgcc.engine.commit.Housekeeper;
import io.dgcc.engine.commit.Turn;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.read.Reads;
import io.dgcc.engine.statistics.Statistics;
import io.dgcc.storage.version.Versions;
import java.util.function.Supplier;

/**
 * What all of one database's transactions share.
 *
 * @param benches gives a workbench whose writer may run beside any number of others
 */
public record Transactions(
    Versions versions,
    Locks locks,
    Turn turn,
    Committer committer,
    Housekeeper housekeeper,
    Statistics statistics,
    Reads reads,
    Supplier<Workbench> benches) {}
