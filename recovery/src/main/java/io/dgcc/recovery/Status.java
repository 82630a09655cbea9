package io.dgcc.recovery;

import org.jspecify.annotations.Nullable;

/**
 * The state of the log and the checkpoints. Counts start when the database is opened.
 *
 * @param logBytes the log that a recovery would replay
 * @param checkpointBytes the size of the current checkpoint, or 0 if there is none
 * @param checkpointMillis how long the last checkpoint took
 * @param pauseMicros how long the engine stood still for the last checkpoint or backup
 * @param replayedCalls the calls and transactions that opening replayed
 * @param error why the log has stopped, or else why the last checkpoint failed
 */
public record Status(
    long logBytes,
    long records,
    long syncs,
    long checkpoints,
    boolean checkpointing,
    long checkpointBytes,
    long checkpointMillis,
    long pauseMicros,
    long replayedCalls,
    long recoveryMillis,
    @Nullable String error) {}
