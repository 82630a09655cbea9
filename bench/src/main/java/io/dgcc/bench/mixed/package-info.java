/**
 * What {@code dgcc bench mixed} measures: readers, writers and open transactions beside each other,
 * through JDBC alone. Each class is one measurement, whose variants take turns in one JVM.
 */
@NullMarked
package io.dgcc.bench.mixed;

import org.jspecify.annotations.NullMarked;
