/** JDBC's three kinds of statement, with batches and generated keys. */
@NullMarked
package io.dgcc.driver.statement;

import org.jspecify.annotations.NullMarked;
