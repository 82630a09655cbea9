/** Drives one workload on one database through JDBC, in a JVM of its own, and times it. */
@NullMarked
package io.dgcc.bench.run;

import org.jspecify.annotations.NullMarked;
