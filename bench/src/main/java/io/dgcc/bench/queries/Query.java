package io.dgcc.bench.queries;

import java.util.List;

/**
 * A query whose rows have one right order.
 *
 * @param arguments the values of its parameters, a list for each run; runs go round them
 */
public record Query(String name, String sql, List<List<Object>> arguments) {}
