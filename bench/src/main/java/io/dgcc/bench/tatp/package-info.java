/**
 * TATP, a telephone network's register of subscribers: its data, its requests and its invariants.
 */
@NullMarked
package io.dgcc.bench.tatp;

import org.jspecify.annotations.NullMarked;
