/**
 * What PostgreSQL's clients expect of a database: its types and their texts, the tables of {@code
 * pg_catalog} as views of dgcc's catalogue, and the functions of that schema.
 */
@NullMarked
package io.dgcc.planner.postgres;

import org.jspecify.annotations.NullMarked;
