/**
 * What the planning of one statement may ask of the routine or plain statement around it, and what
 * it must report back so that the statement can be chopped and bound.
 */
@NullMarked
package io.dgcc.planner.scope;

import org.jspecify.annotations.NullMarked;
