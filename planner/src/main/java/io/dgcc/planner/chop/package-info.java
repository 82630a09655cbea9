/**
 * Finds what a call's arguments determine, and cuts a program into pieces with static conflict
 * keys.
 */
@NullMarked
package io.dgcc.planner.chop;

import org.jspecify.annotations.NullMarked;
