package io.dgcc.engine.program;

import io.dgcc.storage.schema.Sequence;
import org.jspecify.annotations.Nullable;

/**
 * A piece before its arguments are bound.
 *
 * @param inputs the places of the variables that it may read
 * @param outputs those that it may set, and whose values are not known when the call is bound
 * @param keys the steps that give its conflict keys
 * @param statement the index of the last top-level statement that it covers
 * @param reserves a counter from which it is sure to draw exactly one value, unless it fails
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PieceTemplate(
    Action action,
    int[] inputs,
    int[] outputs,
    BindStep keys,
    int statement,
    @Nullable Sequence reserves) {}
