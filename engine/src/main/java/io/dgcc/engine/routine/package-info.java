/** The statements of SQL/PSM, as actions that run in a frame. */
@NullMarked
package io.dgcc.engine.routine;

import org.jspecify.annotations.NullMarked;
