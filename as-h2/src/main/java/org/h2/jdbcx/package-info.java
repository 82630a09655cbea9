/** H2's data source and pool. */
package org.h2.jdbcx;
