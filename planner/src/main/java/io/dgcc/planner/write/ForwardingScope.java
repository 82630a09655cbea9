package io.dgcc.planner.write;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.query.Operator;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.planner.statistics.Estimates;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** A scope that hands every request to another. */
abstract class ForwardingScope implements Scope {
  private final Scope outer;

  ForwardingScope(Scope outer) {
    this.outer = outer;
  }

  @Override
  public Catalog catalog() {
    return outer.catalog();
  }

  @Override
  public Standpoint standpoint() {
    return outer.standpoint();
  }

  @Override
  public int allocateValues(int count) {
    return outer.allocateValues(count);
  }

  @Override
  public int allocateSlot() {
    return outer.allocateSlot();
  }

  @Override
  public @Nullable Expr variable(SqlIdentifier name) {
    return outer.variable(name);
  }

  @Override
  public Expr parameter(int index) {
    return outer.parameter(index);
  }

  @Override
  public void expect(int parameter, DataType type) {
    outer.expect(parameter, type);
  }

  @Override
  public @Nullable Expr function(List<String> names, List<Expr> arguments) {
    return outer.function(names, arguments);
  }

  @Override
  public @Nullable SystemTable systemTable(QualifiedName name) {
    return outer.systemTable(name);
  }

  @Override
  public void declare(Access access) {
    outer.declare(access);
  }

  @Override
  public void holds(boolean skipsLocked) {
    outer.holds(skipsLocked);
  }

  @Override
  public void advances(int hiddenValue) {
    outer.advances(hiddenValue);
  }

  @Override
  public Meanings meanings() {
    return outer.meanings();
  }

  @Override
  public Estimates estimates() {
    return outer.estimates();
  }

  @Override
  public Operator shown(Operator operator, double rows) {
    return outer.shown(operator, rows);
  }

  @Override
  public Expr drawn(Expr value) {
    return outer.drawn(value);
  }
}
