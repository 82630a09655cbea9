package io.dgcc.planner.write;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.write.KeyCast;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Types;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A foreign key with the tables at its two ends. */
public record Reference(Table child, ForeignKey key, Table parent) {
  public static Reference of(Catalog catalog, Table child, ForeignKey key) {
    return new Reference(child, key, requireNonNull(catalog.tables().get(key.parent())));
  }

  /** The foreign keys that refer to a table. */
  public static List<Reference> to(Catalog catalog, QualifiedName parent) {
    List<Reference> references = new ArrayList<>();
    for (Table table : catalog.childrenOf(parent)) {
      for (ForeignKey key : table.spec().foreignKeys()) {
        if (key.parent().equals(parent)) {
          references.add(of(catalog, table, key));
        }
      }
    }
    return references;
  }

  /** Those of them that writes check and act on. */
  static List<Reference> enforcedTo(Catalog catalog, QualifiedName parent) {
    return to(catalog, parent).stream()
        .filter(reference -> catalog.enforces(reference.child.spec().name(), reference.key))
        .toList();
  }

  /** Refuses a key whose two sides cannot be compared. */
  public void requireComparable() {
    for (int part = 0; part < key.columns().size(); part++) {
      DataType from = child.rows().type(childColumns()[part]);
      DataType to = parent.rows().type(parentColumns()[part]);
      try {
        Types.comparison(from, to);
      } catch (DbException failure) {
        throw SqlState.KEY_TYPES_NOT_COMPARABLE.error(
            "Column %s of type %s cannot refer to %s.%s of type %s"
                .formatted(
                    key.columns().get(part), from, key.parent(), key.parentColumns().get(part), to),
            failure);
      }
    }
  }

  int[] childColumns() {
    return child.spec().indexesOf(key.columns());
  }

  int[] parentColumns() {
    return parent.spec().indexesOf(key.parentColumns());
  }

  /** The values of the parent's columns, as far as these values of a child's fix them. */
  Map<Integer, Expr> toParent(Map<Integer, Expr> childValues) {
    return across(childValues, childColumns(), parent, parentColumns(), false);
  }

  /**
   * The values of a child's columns that equal these values of the parent's. One stays in the
   * parent's type if several values of the child's type may equal it.
   */
  Map<Integer, Expr> toChild(Map<Integer, Expr> parentValues) {
    return across(parentValues, parentColumns(), child, childColumns(), true);
  }

  /** Those of {@link #toChild} that have the child's types, and so can be part of its keys. */
  Map<Integer, Expr> toChildKey(Map<Integer, Expr> parentValues) {
    Map<Integer, Expr> values = toChild(parentValues);
    values
        .entrySet()
        .removeIf(
            value ->
                !KeyCast.isReversible(value.getValue().type(), child.rows().type(value.getKey())));
    return values;
  }

  private static Map<Integer, Expr> across(
      Map<Integer, Expr> values, int[] from, Table target, int[] to, boolean onlyReversibly) {
    Map<Integer, Expr> result = new LinkedHashMap<>();
    for (int part = 0; part < from.length; part++) {
      Expr value = values.get(from[part]);
      if (value != null) {
        DataType type = target.rows().type(to[part]);
        result.put(
            to[part],
            onlyReversibly && !KeyCast.isReversible(value.type(), type)
                ? value
                : KeyCast.of(value, type));
      }
    }
    return result;
  }
}
