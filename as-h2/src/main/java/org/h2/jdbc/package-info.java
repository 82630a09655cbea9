/** Exceptions under the names that H2 gives them. */
package org.h2.jdbc;
