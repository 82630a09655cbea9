package io.dgcc.engine.expr;

import java.util.BitSet;

/**
 * The places of the variables that a statement uses. The sets are not copied, and must not change.
 *
 * @param reads those that it may read, and which have values when it starts
 * @param writes those that it may set
 * @param outputs those among them that may be read after it
 */
public record Usage(BitSet reads, BitSet writes, BitSet outputs) {}
