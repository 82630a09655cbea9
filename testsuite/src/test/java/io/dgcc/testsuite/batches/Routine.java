package io.dgcc.testsuite.batches;

import java.sql.SQLException;
import java.util.List;

/** A generated procedure. All have the same parameters and variables. */
record Routine(String name, List<Line> body) {
  static final List<String> INPUTS = List.of("p0", "p1", "p2");
  static final List<String> OUTPUTS = List.of("o0", "o1");
  static final List<String> LOCALS = List.of("v0", "v1", "v2", "i0", "i1", "i2");

  String text() {
    return """
        CREATE PROCEDURE %s(IN p0 INT, IN p1 INT, IN p2 INT, IN ks INT ARRAY, OUT o0 INT, OUT o1 INT)
        MODIFIES SQL DATA whole: BEGIN ATOMIC
        DECLARE %s INT DEFAULT 1;
        %sEND"""
        .formatted(name, String.join(", ", LOCALS), Line.textOf(body).replaceAll(":(\\w)", "$1"));
  }

  List<Integer> run(Oracle oracle, List<Integer> inputs) throws SQLException {
    LOCALS.forEach(local -> oracle.variables.put(local, 1));
    for (int i = 0; i < INPUTS.size(); i++) {
      oracle.variables.put(INPUTS.get(i), inputs.get(i));
    }
    Line.runAll(body, oracle);
    return OUTPUTS.stream().map(oracle.variables::get).toList();
  }
}
