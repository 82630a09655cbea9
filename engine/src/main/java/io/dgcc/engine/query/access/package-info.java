/**
 * Reading tables: look-ups and walks of an index, and the columns of the rows that they stand on.
 */
@NullMarked
package io.dgcc.engine.query.access;

import org.jspecify.annotations.NullMarked;
