package io.dgcc.parser;

import io.dgcc.parser.ast.Statement;

/**
 * One statement.
 *
 * @param parameterCount how many values a caller must bind; a parameter's index counts from 0
 */
public record Parsed(Statement statement, int parameterCount, boolean readsVariables) {}
