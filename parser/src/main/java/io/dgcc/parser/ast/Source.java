package io.dgcc.parser.ast;

import org.apache.calcite.sql.SqlNode;

/** An expression or a query with its text, which parses to the same tree again. */
public record Source(SqlNode node, String text) {}
