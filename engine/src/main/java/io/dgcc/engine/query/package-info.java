/**
 * The operator of a query, and the few that every plan is made of; the rest are below, by kind.
 * Each pushes rows to the next through the frame, and keeps no state of its own, so one plan serves
 * all threads.
 */
@NullMarked
package io.dgcc.engine.query;

import org.jspecify.annotations.NullMarked;
