/** What turns an operator's rows into an answer: a query's result, or a subquery's value. */
@NullMarked
package io.dgcc.engine.query.answer;

import org.jspecify.annotations.NullMarked;
