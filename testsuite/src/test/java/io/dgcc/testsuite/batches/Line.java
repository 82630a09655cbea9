package io.dgcc.testsuite.batches;

import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A statement of a generated procedure. It writes itself as SQL/PSM for dgcc, and runs itself on H2
 * as plain statements. In its SQL, {@code :name} is a variable.
 */
sealed interface Line {
  String text();

  /** Returns the jump that ended the statement, such as "LEAVE l1", or null. */
  String run(Oracle oracle) throws SQLException;

  static String textOf(List<Line> lines) {
    return lines.stream().map(line -> line.text() + ";\n").collect(Collectors.joining());
  }

  static String runAll(List<Line> lines, Oracle oracle) throws SQLException {
    for (Line line : lines) {
      String jump = line.run(oracle);
      if (jump != null) {
        return jump;
      }
    }
    return null;
  }

  record Assign(String variable, String value) implements Line {
    @Override
    public String text() {
      return "SET " + variable + " = " + value;
    }

    @Override
    public String run(Oracle oracle) throws SQLException {
      return oracle.guarded(() -> oracle.selectInto(variable, "SELECT " + value));
    }
  }

  record SelectInto(String variable, String column, String from) implements Line {
    @Override
    public String text() {
      return "SELECT " + column + " INTO " + variable + " FROM " + from;
    }

    @Override
    public String run(Oracle oracle) throws SQLException {
      return oracle.guarded(
          () -> oracle.selectInto(variable, "SELECT " + column + " FROM " + from));
    }
  }

  /** A write, and what does the same on H2. */
  record Write(String text, String onH2) implements Line {
    Write(String text) {
      this(text, text);
    }

    @Override
    public String run(Oracle oracle) throws SQLException {
      return oracle.guarded(() -> oracle.update(onH2));
    }
  }

  /** A write that sets a variable from the row that it changes. */
  record Returning(String write, String value, String variable) implements Line {
    @Override
    public String text() {
      return write + " RETURNING " + value + " INTO " + variable;
    }

    @Override
    public String run(Oracle oracle) throws SQLException {
      String query =
          "SELECT %s FROM %s TABLE (%s)"
              .formatted(value, write.startsWith("DELETE") ? "OLD" : "FINAL", write);
      return oracle.guarded(
          () -> {
            List<Integer> values = oracle.column(query);
            oracle.rowCount = values.size();
            values.forEach(found -> oracle.variables.put(variable, found));
          });
    }
  }

  record RowCount(String variable) implements Line {
    @Override
    public String text() {
      return "GET DIAGNOSTICS " + variable + " = ROW_COUNT";
    }

    @Override
    public String run(Oracle oracle) {
      oracle.variables.put(variable, oracle.rowCount);
      return null;
    }
  }

  record Signal(String state) implements Line {
    @Override
    public String text() {
      return "SIGNAL SQLSTATE '" + state + "'";
    }

    @Override
    public String run(Oracle oracle) throws SQLException {
      return oracle.guarded(
          () -> {
            throw new SQLException("refused", state);
          });
    }
  }

  record Jump(String text) implements Line {
    @Override
    public String run(Oracle oracle) {
      return text;
    }
  }

  record If(String condition, List<Line> then, List<Line> otherwise) implements Line {
    @Override
    public String text() {
      String rest = otherwise.isEmpty() ? "" : "ELSE\n" + textOf(otherwise);
      return "IF " + condition + " THEN\n" + textOf(then) + rest + "END IF";
    }

    @Override
    public String run(Oracle oracle) throws SQLException {
      return runAll(oracle.holds(condition) ? then : otherwise, oracle);
    }
  }

  record While(String label, String condition, List<Line> body) implements Line {
    @Override
    public String text() {
      return label + ": WHILE " + condition + " DO\n" + textOf(body) + "END WHILE " + label;
    }

    @Override
    public String run(Oracle oracle) throws SQLException {
      while (oracle.holds(condition)) {
        String jump = runAll(body, oracle);
        if (jump != null && !jump.equals("ITERATE " + label)) {
          return jump.equals("LEAVE " + label) ? null : jump;
        }
      }
      return null;
    }
  }

  record For(String variable, String query, List<Line> body) implements Line {
    @Override
    public String text() {
      return "FOR " + query + " DO\n" + textOf(body) + "END FOR";
    }

    @Override
    public String run(Oracle oracle) throws SQLException {
      for (Integer value : oracle.column(query)) {
        oracle.variables.put(variable, value);
        String jump = runAll(body, oracle);
        if (jump != null) {
          return jump;
        }
      }
      return null;
    }
  }

  /** A block with one handler for every exception, which sets a variable to -1. */
  record Handled(String label, String kind, String variable, List<Line> body) implements Line {
    @Override
    public String text() {
      return "BEGIN ATOMIC DECLARE %s HANDLER FOR SQLEXCEPTION SET %s = -1;\n%sEND"
          .formatted(kind, variable, textOf(body));
    }

    @Override
    public String run(Oracle oracle) throws SQLException {
      Oracle.Handler outer = oracle.handler;
      Savepoint start = oracle.connection.setSavepoint();
      oracle.handler =
          () -> {
            if (kind.equals("UNDO")) {
              oracle.connection.rollback(start);
            }
            oracle.variables.put(variable, -1);
            return kind.equals("CONTINUE") ? null : "LEAVE " + label;
          };
      try {
        String jump = runAll(body, oracle);
        return ("LEAVE " + label).equals(jump) ? null : jump;
      } finally {
        oracle.handler = outer;
      }
    }
  }

  record Call(Routine callee, List<String> inputs, List<String> outputs) implements Line {
    @Override
    public String text() {
      return "CALL %s(%s, :ks, %s)"
          .formatted(callee.name(), String.join(", ", inputs), String.join(", ", outputs));
    }

    @Override
    public String run(Oracle oracle) throws SQLException {
      return oracle.guarded(
          () -> {
            List<Integer> values = new ArrayList<>();
            for (String input : inputs) {
              values.add(oracle.column("SELECT " + input).get(0));
            }
            List<Integer> results = callee.run(new Oracle(oracle.connection, oracle.keys), values);
            for (int i = 0; i < outputs.size(); i++) {
              oracle.variables.put(outputs.get(i), results.get(i));
            }
          });
    }
  }
}
