/**
 * The public API: the JDBC driver, a data source, and asynchronous procedure calls. The packages
 * below this one are internal.
 */
@NullMarked
package io.dgcc.driver;

import org.jspecify.annotations.NullMarked;
