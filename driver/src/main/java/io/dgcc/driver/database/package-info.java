/** Opens databases from their parts, and keeps each connection's settings and transaction. */
@NullMarked
package io.dgcc.driver.database;

import org.jspecify.annotations.NullMarked;
