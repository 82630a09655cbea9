package io.dgcc.planner.ddl;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.write.EachRow;
import io.dgcc.engine.write.Generated;
import io.dgcc.engine.write.TableRules;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.write.Reference;
import io.dgcc.planner.write.RulePlanner;
import io.dgcc.planner.write.TableExpressions;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.index.Cursor;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.RowChange;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a changed table in the catalogue, with its rows brought to the new description. */
final class TableStore {
  private final CatalogDraft catalog;
  private final TableDraft draft;
  private final TableSpec spec;
  private final Frame frame;

  private long rowSerial;

  /**
   * The values of the computed columns by their places, which read a row from {@link #rowPlace}.
   */
  private final Map<Integer, Expr> computed = new LinkedHashMap<>();

  private int rowPlace;

  private TableStore(CatalogDraft catalog, TableDraft draft) {
    this.catalog = catalog;
    this.draft = draft;
    ComputedColumns.quoteNames(draft);
    this.spec = draft.toSpec();
    this.frame = catalog.context.frame();
    validate();
  }

  static void save(CatalogDraft catalog, TableDraft draft) {
    TableStore store = new TableStore(catalog, draft);
    store.publish(
        draft.old == null ? catalog.context.createTable(store.spec) : store.converted(draft.old));
  }

  /** Saves a new table with the rows of a query that was planned in this scope. */
  static void fill(CatalogDraft catalog, TableDraft draft, Query query, Scope scope) {
    TableStore store = new TableStore(catalog, draft);
    Table table = catalog.context.createTable(store.spec);
    int first = scope.allocateValues(query.columns().size());
    store.rowPlace = scope.allocateValues(draft.entries.size());
    List<Expr> row = new ArrayList<>();
    int given = 0;
    for (Column column : draft.columns()) {
      if (!column.visible()) {
        row.add(store.initial(column, scope));
        store.compute(row.size() - 1, scope);
        continue;
      } else if (column.isComputed()) {
        throw SqlState.GENERATED_COLUMN_ASSIGNED.error(
            "Column " + column.name() + " is computed, so a query cannot fill it");
      }
      Expr input = new Temporary(query.columns().get(given).type(), first + given);
      given++;
      Expr value = Casts.assign(input, column.type(), column.name());
      row.add(
          column.defaultOnNull() && catalog.catalog().semantics() != Semantics.V1
              ? Generated.defaultOnNull(value, store.initial(column, scope))
              : value);
    }
    catalog.context.prepare(scope);
    store.fill(
        table,
        () ->
            query.run(
                store.frame,
                (frame, columns) -> {
                  EachRow.load(frame, columns, first);
                  store.load(table, row);
                  return true;
                }));
    store.publish(table);
  }

  /** Changes a table in a way that touches neither its columns nor its rows. */
  static void change(CatalogDraft catalog, Table table, Consumer<TableDraft> change) {
    TableDraft draft = new TableDraft(table);
    change.accept(draft);
    catalog.hold(table);
    catalog.put(table.describedAs(draft.toSpec()));
  }

  static void verifyChecks(CatalogDraft catalog, Table table, List<TableSpec.Check> checks) {
    new TableStore(catalog, new TableDraft(table)).verify(table, checks, List.of());
  }

  /** Checks the rows against the foreign keys of a table, and against those that refer to it. */
  static void verifyKeys(CatalogDraft catalog, Table table) {
    TableStore store = new TableStore(catalog, new TableDraft(table));
    store.verify(table, List.of(), table.spec().foreignKeys());
    store.verifyChildren(reference -> true);
  }

  private void validate() {
    ComputedColumns.validate(catalog.scope(), spec);
    if (spec.indexes().size() > Limits.TABLE_INDEXES) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "Table " + spec.name() + " would have more than " + Limits.TABLE_INDEXES + " indexes");
    }
    for (IndexSpec index : spec.allIndexes()) {
      if (index.parts().size() > Limits.INDEX_COLUMNS) {
        throw SqlState.LIMIT_EXCEEDED.error(
            "A key or an index has at most " + Limits.INDEX_COLUMNS + " columns");
      }
      for (int place : spec.indexesOf(index.columns())) {
        Column column = spec.columns().get(place);
        TypeKind kind = column.type().kind();
        String what = "An index on column " + column.name() + " of type " + column.type();
        if (kind == TypeKind.CLOB || kind == TypeKind.BLOB) {
          throw SqlState.WRONG_OPERAND_TYPE.error(what + " is not supported");
        } else if (kind == TypeKind.ARRAY || kind == TypeKind.ROW) {
          throw DbException.unsupported(what);
        }
      }
    }
  }

  private Table converted(Table old) {
    catalog.hold(old);
    if (!keepsRows(old)) {
      return rebuilt(old);
    }
    requireValues(old);
    return old.describedAs(spec);
  }

  private boolean keepsRows(Table old) {
    return draft.entries.size() == old.spec().columns().size()
        && keyShape(spec).equals(keyShape(old.spec()))
        && IntStream.range(0, draft.entries.size())
            .allMatch(place -> draft.entries.get(place).oldPlace() == place)
        && draft.stale.isEmpty()
        && draft.entries.stream().noneMatch(this::changesValues);
  }

  private static List<Map.Entry<Integer, Boolean>> keyShape(TableSpec table) {
    IndexSpec key = table.primaryKey();
    return key == null
        ? List.of()
        : key.parts().stream()
            .map(part -> Map.entry(table.indexOf(part.column()), part.descending()))
            .toList();
  }

  private boolean changesValues(TableDraft.Entry entry) {
    return entry.oldPlace() >= 0
        && (entry.using() != null
            || !entry
                .column()
                .type()
                .equals(requireNonNull(draft.old).rows().type(entry.oldPlace())));
  }

  /** Refuses NOT NULL for a column that has a NULL. */
  private void requireValues(Table old) {
    for (TableDraft.Entry entry : draft.entries) {
      int place = entry.oldPlace();
      if (place >= 0
          && entry.using() == null
          && !draft.stale.contains(entry.column().name())
          && !entry.column().nullable()
          && old.spec().columns().get(place).nullable()) {
        Cursor cursor = old.primary().all();
        for (int slot = cursor.next(); slot >= 0; slot = cursor.next()) {
          if (frame.rows().read(old, slot, place) == null) {
            throw SqlState.COLUMN_HAS_NULLS.error(
                "Column "
                    + spec.name()
                    + "."
                    + entry.column().name()
                    + " cannot be NOT NULL, since it has a NULL");
          }
        }
      }
    }
  }

  private Table rebuilt(Table old) {
    requireValues(old);
    Scope scope =
        catalog.context.scope(
            catalog.catalog(), catalog.context.standpoint().stored(spec.name().schema()));
    int slotPlace = scope.allocateSlot();
    rowPlace = scope.allocateValues(draft.entries.size());
    boolean retyped = draft.entries.stream().anyMatch(this::changesValues);
    for (int place = 0; place < draft.entries.size(); place++) {
      Column column = draft.column(place);
      if (retyped
          || draft.entries.get(place).oldPlace() < 0
          || draft.stale.contains(column.name())) {
        compute(place, scope);
      }
    }
    List<Expr> row = new ArrayList<>();
    draft.entries.forEach(entry -> row.add(source(entry, scope, old, slotPlace)));
    if (spec.primaryKey() == null && old.spec().primaryKey() == null) {
      Arrays.stream(old.primary().columns())
          .forEach(hidden -> row.add(new ColumnRead(old, slotPlace, hidden)));
    }
    catalog.context.prepare(scope);
    Table table = catalog.context.createTable(spec);
    fill(
        table,
        () -> {
          Cursor cursor = old.primary().all();
          for (int slot = cursor.next(); slot >= 0; slot = cursor.next()) {
            frame.slots[slotPlace] = slot;
            load(table, row);
          }
        });
    return table;
  }

  /** Fills a new table by computing its rows, or from the log if that holds them. */
  private void fill(Table table, Runnable compute) {
    if (frame.replaysRows()) {
      frame.nextRecordedRows().forEach(row -> store(table, ((RowChange.Insert) row).row()));
    } else {
      compute.run();
    }
    frame.filled(table);
  }

  private void store(Table table, @Nullable Object[] row) {
    frame.rows().load(table, row, catalog.context.catalog().semantics() != Semantics.V1);
  }

  private Expr source(TableDraft.Entry entry, Scope scope, Table old, int slotPlace) {
    Column column = entry.column();
    Expr value;
    if (entry.using() != null) {
      value =
          new TableExpressions(scope, old.spec()).overRow(entry.using(), old, slotPlace).value();
    } else if (entry.oldPlace() >= 0) {
      value = new ColumnRead(old, slotPlace, entry.oldPlace());
    } else {
      return initial(column, scope);
    }
    return old.rowCount() == 0 ? value : Casts.assign(value, column.type(), column.name());
  }

  private void compute(int place, Scope scope) {
    if (draft.column(place).isComputed()) {
      computed.put(place, ComputedColumns.value(scope, spec, draft.column(place), rowPlace));
    }
  }

  /** What a column starts with where it is given nothing. */
  private Expr initial(Column column, Scope scope) {
    return column.identity() != null
        ? Casts.assign(
            Generated.firstIdentity(column.identity().counter()), column.type(), column.name())
        : column.isComputed()
            ? new Constant(column.type(), null)
            : new TableExpressions(scope, spec).defaultOf(column);
  }

  private void load(Table table, List<Expr> row) {
    frame.checkAlive();
    @Nullable Object[] values = new Object[table.rows().width()];
    for (int place = 0; place < row.size(); place++) {
      if (!computed.containsKey(place)) {
        values[place] = require(place, row.get(place).eval(frame));
      }
    }
    if (!computed.isEmpty()) {
      System.arraycopy(values, 0, frame.values, rowPlace, spec.columns().size());
      computed.forEach((place, value) -> values[place] = require(place, value.eval(frame)));
    }
    if (values.length > row.size()) {
      values[row.size()] = frame.callNumber();
      values[row.size() + 1] = ++rowSerial;
    }
    store(table, values);
  }

  private @Nullable Object require(int place, @Nullable Object value) {
    if (value == null && !spec.columns().get(place).nullable()) {
      throw TableRules.nullNotAllowed(spec, place);
    }
    return value;
  }

  private void publish(Table table) {
    catalog.put(table);
    boolean retyped =
        !draft.stale.isEmpty() || draft.entries.stream().anyMatch(this::changesValues);

    List<TableSpec.Check> checks =
        Stream.concat(
                draft.doubtedValues.stream(),
                spec.checks().stream()
                    .filter(
                        check ->
                            retyped
                                || (!check.unchecked() && draft.unverified.contains(check.name()))))
            .toList();
    spec.foreignKeys()
        .forEach(key -> Reference.of(catalog.catalog(), table, key).requireComparable());
    verify(
        table,
        checks,
        spec.foreignKeys().stream()
            .filter(
                key ->
                    draft.unverified.contains(key.name())
                        || (retyped && isUnsettled(spec.name(), key, key.columns())))
            .toList());
    if (retyped) {
      verifyChildren(
          reference ->
              isUnsettled(
                  reference.child().spec().name(),
                  reference.key(),
                  reference.key().parentColumns()));
    }
  }

  /**
   * Whether a key that is in force may have other values in these columns of a retyped table. Any
   * other key may have orphans from when it was off.
   */
  private boolean isUnsettled(QualifiedName child, ForeignKey key, List<String> columns) {
    return catalog.catalog().enforces(child, key)
        && Arrays.stream(spec.indexesOf(columns))
            .mapToObj(draft.entries::get)
            .anyMatch(entry -> changesValues(entry) || entry.column().isComputed());
  }

  private void verifyChildren(Predicate<Reference> doubtful) {
    for (Reference reference : Reference.to(catalog.catalog(), spec.name())) {
      reference.requireComparable();
      if (doubtful.test(reference)) {
        catalog.hold(reference.child());
        verify(reference.child(), List.of(), List.of(reference.key()));
      }
    }
  }

  private void verify(Table table, List<TableSpec.Check> checks, List<ForeignKey> keys) {
    if (frame.replaysRows() || (checks.isEmpty() && keys.isEmpty())) {
      return;
    }
    Scope scope = catalog.scope();
    RulePlanner rules = new RulePlanner(scope);
    checks.forEach(check -> rules.check(table, check));
    for (ForeignKey key : keys) {
      Reference reference = Reference.of(scope.catalog(), table, key);
      catalog.hold(reference.parent());
      reference.requireComparable();
      rules.parent(reference);
    }
    catalog.context.prepare(scope);
    rules.of(table).verifyAll(frame);
  }
}
