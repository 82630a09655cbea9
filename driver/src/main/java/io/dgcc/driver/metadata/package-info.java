/** JDBC's description of the database: its features, and listings of what its catalogue holds. */
@NullMarked
package io.dgcc.driver.metadata;

import org.jspecify.annotations.NullMarked;
