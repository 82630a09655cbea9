package io.dgcc.h2;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** A listing of the metadata with the column {@code TABLE_TYPE}, where H2 says "BASE TABLE". */
abstract class TableListing extends StandInResultSet {
  private static final Forwarding<TableListing> FORWARDING =
      new Forwarding<>(TableListing.class, ResultSet.class);

  TableListing(ResultSet target, StandInConnection connection) {
    super(target, connection, null);
  }

  static ResultSet of(ResultSet target, StandInConnection connection) {
    return FORWARDING.make(target, connection);
  }

  @Override
  public @Nullable Object getObject(int column) throws SQLException {
    // Every column of these listings is text.
    return getString(column);
  }

  @Override
  public @Nullable Object getObject(String label) throws SQLException {
    return getString(label);
  }

  @Override
  public @Nullable String getString(String label) throws SQLException {
    return getString(findColumn(label));
  }

  @Override
  public @Nullable String getString(int column) throws SQLException {
    String text = target.getString(column);
    return "TABLE".equals(text) && column == findColumn("TABLE_TYPE") ? "BASE TABLE" : text;
  }
}
