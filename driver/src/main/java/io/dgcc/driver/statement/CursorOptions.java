package io.dgcc.driver.statement;

import io.dgcc.driver.error.Errors;
import java.sql.ResultSet;
import java.sql.SQLException;

/** What kind of result sets a statement makes, as {@link ResultSet}'s constants. */
public record CursorOptions(int type, int holdability) {
  /** The nearest options that the driver has. */
  public static CursorOptions nearest(int type, int concurrency, int holdability)
      throws SQLException {
    if (type != ResultSet.TYPE_FORWARD_ONLY
        && type != ResultSet.TYPE_SCROLL_INSENSITIVE
        && type != ResultSet.TYPE_SCROLL_SENSITIVE) {
      throw Errors.invalid("result set type", type);
    } else if (concurrency != ResultSet.CONCUR_READ_ONLY
        && concurrency != ResultSet.CONCUR_UPDATABLE) {
      throw Errors.invalid("result set concurrency", concurrency);
    } else if (holdability != ResultSet.HOLD_CURSORS_OVER_COMMIT
        && holdability != ResultSet.CLOSE_CURSORS_AT_COMMIT) {
      throw Errors.invalid("result set holdability", holdability);
    }
    return new CursorOptions(
        type == ResultSet.TYPE_FORWARD_ONLY ? type : ResultSet.TYPE_SCROLL_INSENSITIVE,
        holdability);
  }
}
