/**
 * TPC-C on one warehouse: its data, its requests, its transactions as plain statements, and its
 * consistency conditions. The procedures are in {@code examples/tpcc.sql}.
 */
@NullMarked
package io.dgcc.bench.tpcc;

import org.jspecify.annotations.NullMarked;
