/** Takes calls from sessions, orders them in batches, runs them and answers them. */
@NullMarked
package io.dgcc.engine.schedule;

import org.jspecify.annotations.NullMarked;
