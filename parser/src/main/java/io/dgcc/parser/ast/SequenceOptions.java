package io.dgcc.parser.ast;

import org.jspecify.annotations.Nullable;

/**
 * The options of a sequence or an identity column; what was not said is absent. {@code ORDER} is
 * read and dropped.
 *
 * @param restart whether {@code RESTART} was said, with or without {@code restartWith}
 * @param exhausted whether {@code EXHAUSTED} says that this value, or else the last, is already
 *     used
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
    boolean exhausted,
    @Nullable Long cache) {
  public static final SequenceOptions NONE =
      new SequenceOptions(
          null, null, null, null, false, null, false, null, false, null, false, null);

  public SequenceOptions startingWith(long value) {
    return new SequenceOptions(
        type,
        value,
        increment,
        min,
        noMin,
        max,
        noMax,
        cycle,
        restart,
        restartWith,
        exhausted,
        cache);
  }

  /** Nothing but {@code RESTART}, at a value or at the start. */
  public static SequenceOptions restart(@Nullable Long value) {
    return new SequenceOptions(
        null, null, null, null, false, null, false, null, true, value, false, null);
  }
}
