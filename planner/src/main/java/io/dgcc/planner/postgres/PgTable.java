package io.dgcc.planner.postgres;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One table of {@code pg_catalog}. */
final class PgTable {
  private static final Pattern COLUMN = Pattern.compile("(\\w+)(?::(_?)(\\w+))?(?:=(\\S*))?");

  final QualifiedName name;
  final long oid;
  final ImmutableList<Column> columns;
  private final @Nullable Object[] defaults;
  private final Function<Inventory, Stream<Row>> rows;

  /**
   * Makes a table.
   *
   * @param oid PostgreSQL's own for it, or 0 for a view, whose OID no client knows
   * @param layout its columns as {@code name:type=default}. The type is {@code text} unless given,
   *     and an array after an underscore; a row that sets no value has the default, or else NULL
   */
  PgTable(String name, long oid, String layout, Function<Inventory, Stream<Row>> rows) {
    this.name = new QualifiedName(PgCatalog.SCHEMA, PgNames.swap(name));
    this.oid = oid != 0 ? oid : Oids.ofSystem(name);
    this.rows = rows;
    ImmutableList.Builder<Column> declared = ImmutableList.builder();
    List<@Nullable Object> values = new ArrayList<>();
    for (Matcher column = COLUMN.matcher(layout); column.find(); ) {
      String typeName =
          Objects.requireNonNullElse(column.group(3), "text").toUpperCase(Locale.ROOT);
      DataType element = PgType.valueOf(typeName).dataType();
      DataType type = "_".equals(column.group(2)) ? DataType.arrayOf(element) : element;
      declared.add(Column.of(PgNames.swap(column.group(1)), type, true));
      values.add(
          column.group(4) == null ? null : PgValues.parse(column.group(4), type, ZoneOffset.UTC));
    }
    this.columns = declared.build();
    this.defaults = values.toArray();
  }

  /** The table of a feature that dgcc lacks. */
  static PgTable empty(String name, long oid, String layout) {
    return new PgTable(name, oid, layout, inventory -> Stream.of());
  }

  List<@Nullable Object[]> rows(Inventory inventory) {
    return values(rows.apply(inventory));
  }

  List<@Nullable Object[]> values(Stream<Row> given) {
    List<@Nullable Object[]> values = new ArrayList<>();
    given.forEach(row -> values.add(row.values(columns, defaults)));
    return values;
  }
}
