package io.dgcc.parser.ast;

import org.jspecify.annotations.Nullable;

/**
 * The options of a sequence or an identity column; what was not said is absent. {@code CACHE} and
 * {@code ORDER} are read and dropped.
 *
 * @param restart whether {@code RESTART} was said, with or without {@code restartWith}
 * @param exhausted whether {@code EXHAUSTED} follows it, to say that this value is already used
 */
public record SequenceOptions(
    @Nullable TypeName type,
    @Nullable Long start,
    @Nullable Long increment,
    @Nullable Long min,
    boolean noMin,
    @Nullable Long max,
    boolean noMax,
    @Nullable Boolean cycle,
    boolean restart,
    @Nullable Long restartWith,
    boolean exhausted) {
  public static final SequenceOptions NONE =
      new SequenceOptions(null, null, null, null, false, null, false, null, false, null, false);
}
