/**
 * The catalogue as users see it: as the tables of INFORMATION_SCHEMA, and as the SQL that would
 * create it again.
 */
@NullMarked
package io.dgcc.planner.system;

import org.jspecify.annotations.NullMarked;
