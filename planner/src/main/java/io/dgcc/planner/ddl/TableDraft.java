package io.dgcc.planner.ddl;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.dgcc.parser.ast.Source;
import io.dgcc.planner.write.Names;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A table's description while a statement changes it. */
final class TableDraft {
  /**
   * A column, and where the rows that are already there get its values.
   *
   * @param oldPlace its place in the old table, or -1 if it is new
   * @param using an expression over the old row that replaces the old value
   */
  record Entry(Column column, int oldPlace, @Nullable SqlNode using) {}

  final @Nullable Table old;
  QualifiedName name;
  final List<Entry> entries = new ArrayList<>();
  @Nullable IndexSpec primaryKey;
  final List<IndexSpec> uniqueKeys = new ArrayList<>();

  /** The indexes that belong to no constraint. */
  final List<IndexSpec> indexes = new ArrayList<>();

  final List<TableSpec.Check> checks = new ArrayList<>();
  final List<ForeignKey> foreignKeys = new ArrayList<>();
  @Nullable String comment;
  boolean temporary;
  final Map<TableSpec.Member, String> remarks = new LinkedHashMap<>();

  /** The constraints that the rows may break, by name. */
  final Set<String> unverified = new HashSet<>();

  /** The checks of domains that the rows may break. */
  final List<TableSpec.Check> doubtedValues = new ArrayList<>();

  /** The computed columns whose expressions are new. */
  final Set<String> stale = new HashSet<>();

  TableDraft(QualifiedName name) {
    this.old = null;
    this.name = name;
  }

  TableDraft(Table table) {
    TableSpec spec = table.spec();
    old = table;
    name = spec.name();
    for (Column column : spec.columns()) {
      entries.add(new Entry(column, entries.size(), null));
    }
    primaryKey = spec.primaryKey();
    spec.indexes().stream().filter(IndexSpec::isKey).forEach(uniqueKeys::add);
    spec.indexes().stream().filter(index -> index.constraint() == null).forEach(indexes::add);
    checks.addAll(spec.checks());
    foreignKeys.addAll(spec.foreignKeys());
    comment = spec.comment();
    temporary = spec.temporary();
    remarks.putAll(spec.remarks());
  }

  /** The index of a constraint, which is always named after it. */
  static IndexSpec indexOf(String constraint, List<IndexSpec.Part> parts, boolean unique) {
    return indexOf(constraint, parts, unique, IndexSpec.Nulls.DISTINCT);
  }

  static IndexSpec indexOf(
      String constraint, List<IndexSpec.Part> parts, boolean unique, IndexSpec.Nulls nulls) {
    return new IndexSpec(
        constraint + "_INDEX", ImmutableList.copyOf(parts), unique, constraint, nulls);
  }

  /** The {@code n}th name to try for something in a table that the user did not name. */
  static String generatedName(String kind, QualifiedName table, int n) {
    return kind + "_" + hashOf(table) + "_" + n;
  }

  static String hashOf(QualifiedName table) {
    return Integer.toHexString(table.name().hashCode()).toUpperCase(Locale.ROOT);
  }

  List<Column> columns() {
    return Lists.transform(entries, Entry::column);
  }

  Column column(int place) {
    return entries.get(place).column();
  }

  int placeOf(SqlIdentifier column) {
    return Names.column(column, name, columns());
  }

  boolean hasColumn(String column) {
    return entries.stream().anyMatch(entry -> entry.column().name().equals(column));
  }

  void add(int place, Column column) {
    if (hasColumn(column.name())) {
      throw Names.duplicateColumn(column.name());
    } else if (entries.size() == Limits.TABLE_COLUMNS) {
      throw SqlState.TOO_MANY_COLUMNS.error(
          "Table " + name + " would have more than " + Limits.TABLE_COLUMNS + " columns");
    }
    entries.add(place, new Entry(column, -1, null));
    doubt(column);
  }

  /** Notes that a column's values have yet to pass the checks of its domain. */
  void doubt(Column column) {
    doubtedValues.addAll(column.domainChecks());
  }

  /** Has the rows that are there get a column's value from an expression, if there is one. */
  void fill(int place, @Nullable Source using) {
    Entry entry = entries.get(place);
    entries.set(
        place, new Entry(entry.column(), entry.oldPlace(), using == null ? null : using.node()));
  }

  void set(int place, Column column) {
    Entry entry = entries.get(place);
    entries.set(place, new Entry(column, entry.oldPlace(), entry.using()));
  }

  /** Replaces each index and key by what the function makes of it, which may be nothing. */
  void replaceIndexes(Function<IndexSpec, @Nullable IndexSpec> change) {
    primaryKey = primaryKey == null ? null : change.apply(primaryKey);
    replace(uniqueKeys, change);
    replace(indexes, change);
  }

  void replaceForeignKeys(Function<ForeignKey, @Nullable ForeignKey> change) {
    replace(foreignKeys, change);
  }

  private static <T> void replace(List<T> list, Function<T, @Nullable T> change) {
    List<T> before = List.copyOf(list);
    list.clear();
    for (T item : before) {
      T changed = change.apply(item);
      if (changed != null) {
        list.add(changed);
      }
    }
  }

  void remark(TableSpec.Member member, @Nullable String text) {
    remarks.compute(member, (key, old) -> text);
  }

  void moveRemark(TableSpec.Member from, String to) {
    String remark = remarks.remove(from);
    if (remark != null) {
      remarks.put(new TableSpec.Member(from.constraint(), to), remark);
    }
  }

  /**
   * The description. Which indexes it has, and in what order, does not depend on how the table came
   * to be, so a script that creates it anew gives the same plans.
   */
  TableSpec toSpec() {
    List<IndexSpec> all = new ArrayList<>(uniqueKeys);
    all.addAll(indexes);
    for (ForeignKey key : foreignKeys) {
      if (Stream.concat(Stream.ofNullable(primaryKey), all.stream())
          .noneMatch(index -> index.startsWith(key.columns()))) {
        all.add(
            indexOf(
                key.name(),
                Lists.transform(key.columns(), column -> new IndexSpec.Part(column, false)),
                false));
      }
    }
    TableSpec spec =
        new TableSpec(
            name,
            ImmutableList.copyOf(columns()),
            primaryKey,
            ImmutableList.copyOf(all),
            ImmutableList.copyOf(checks),
            ImmutableList.copyOf(foreignKeys),
            comment,
            ImmutableMap.of(),
            temporary);
    return spec.withRemarks(Maps.filterKeys(remarks, spec::has));
  }
}
