/** What conditions read, what they say about columns, and what share of rows they leave. */
@NullMarked
package io.dgcc.planner.query.condition;

import org.jspecify.annotations.NullMarked;
