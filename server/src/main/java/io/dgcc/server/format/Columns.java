package io.dgcc.server.format;

import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.postgres.Oids;
import io.dgcc.planner.postgres.PgNames;
import io.dgcc.planner.postgres.PgType;
import io.dgcc.server.message.Replies;
import io.dgcc.session.Client;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The messages that describe a result's columns, and that carry its rows. */
public final class Columns {
  private Columns() {}

  /** Writes a RowDescription, or for null a NoData. */
  public static void describe(
      @Nullable List<ResultColumn> columns, Formats formats, Catalog catalog, Replies out) {
    if (columns == null) {
      out.empty('n');
      return;
    }
    formats.check(columns.size(), "columns");
    out.begin('T').int16(columns.size());
    for (int i = 0; i < columns.size(); i++) {
      ResultColumn column = columns.get(i);
      QualifiedName name = column.table();
      Table table = name == null ? null : catalog.tables().get(name);
      int place = table == null ? 0 : table.spec().indexOf(column.name()) + 1;
      DataType type = column.type();
      out.string(PgNames.swap(column.label()))
          .int32(name == null || place == 0 ? 0 : Oids.relation(name))
          .int16(place);
      out.int32(oidOf(column))
          .int16(PgType.lengthOf(type))
          .int32(name == null ? -1 : PgType.modifierOf(type));
      out.int16(formats.isBinary(i) ? 1 : 0);
    }
    out.end();
  }

  /** A string that is computed has no length to keep to. */
  private static int oidOf(ResultColumn column) {
    int oid = PgType.oidOf(column.type());
    if (column.table() != null
        || (oid != PgType.VARCHAR.oid() && oid != PgType.VARCHAR.arrayOid())) {
      return oid;
    }
    return oid == PgType.VARCHAR.oid() ? PgType.TEXT.oid() : PgType.TEXT.arrayOid();
  }

  /** Whether a client that was told of the one can read rows of the other as they are. */
  public static boolean agree(List<ResultColumn> one, List<ResultColumn> other) {
    if (one.size() != other.size()) {
      return false;
    }
    for (int i = 0; i < one.size(); i++) {
      if (oidOf(one.get(i)) != oidOf(other.get(i))) {
        return false;
      }
    }
    return true;
  }

  /** Writes rows as the client was told that they would be. */
  public static RowWriter writer(
      List<ResultColumn> shown, List<ResultColumn> actual, Formats formats, Client client) {
    formats.check(shown.size(), "columns");
    Encoder[] encoders = new Encoder[shown.size()];
    for (int i = 0; i < encoders.length; i++) {
      encoders[i] = new Encoder(shown.get(i).type(), actual.get(i).type(), client);
    }
    return (row, out) -> {
      out.begin('D').int16(encoders.length);
      for (int i = 0; i < encoders.length; i++) {
        encoders[i].write(row[i], formats.isBinary(i), out);
      }
      out.end();
    };
  }
}
