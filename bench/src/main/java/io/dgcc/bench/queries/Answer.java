package io.dgcc.bench.queries;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A query's rows, with each value as a decimal or as text, so that products can be compared. */
public record Answer(List<List<Object>> rows) implements java.io.Serializable {
  private static final String NULL = "NULL";

  /** SQLite sums in floating point, and HSQLDB cuts an average off at its argument's scale. */
  private static final double ABSOLUTE_SLACK = 0.01;

  private static final double RELATIVE_SLACK = 1e-9;

  static Answer of(ResultSet result) throws SQLException {
    List<List<Object>> rows = new ArrayList<>();
    int columns = result.getMetaData().getColumnCount();
    while (result.next()) {
      List<Object> row = new ArrayList<>();
      for (int column = 1; column <= columns; column++) {
        row.add(plain(result.getObject(column)));
      }
      rows.add(row);
    }
    return new Answer(rows);
  }

  private static Object plain(@Nullable Object value) {
    if (value instanceof Number number) {
      return new BigDecimal(number.toString()).stripTrailingZeros();
    }
    if (value instanceof Timestamp timestamp) {
      return timestamp.toLocalDateTime().toString();
    }
    return value == null ? NULL : value.toString();
  }

  /** Says where this first departs from {@code right}. Numbers may be near unless {@code exact}. */
  Optional<String> difference(Answer right, boolean exact) {
    if (rows.size() != right.rows.size()) {
      return Optional.of(rows.size() + " rows, not " + right.rows.size());
    }
    for (int r = 0; r < rows.size(); r++) {
      List<Object> row = rows.get(r);
      List<Object> rightRow = right.rows.get(r);
      if (!(exact ? row.equals(rightRow) : near(row, rightRow))) {
        return Optional.of("row " + (r + 1) + " is " + row + ", not " + rightRow);
      }
    }
    return Optional.empty();
  }

  private static boolean near(List<Object> row, List<Object> right) {
    boolean near = row.size() == right.size();
    for (int i = 0; near && i < row.size(); i++) {
      near =
          (row.get(i) instanceof BigDecimal a && right.get(i) instanceof BigDecimal b)
              ? Math.abs(a.doubleValue() - b.doubleValue())
                  <= Math.max(ABSOLUTE_SLACK, RELATIVE_SLACK * Math.abs(b.doubleValue()))
              : row.get(i).equals(right.get(i));
    }
    return near;
  }
}
