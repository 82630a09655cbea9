package io.dgcc.planner.scope;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.query.Operator;
import io.dgcc.planner.statistics.Estimates;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** The surroundings of a statement that is being planned. */
public interface Scope {
  Catalog catalog();

  Standpoint standpoint();

  /** The schema in which unqualified names are looked up first. */
  default String schema() {
    return standpoint().schema();
  }

  /**
   * The first of {@code count} new places in {@link Frame#values}, which start with any content.
   */
  int allocateValues(int count);

  /** A new place in {@link Frame#slots}. */
  int allocateSlot();

  /** The variable of this name, which a block's label may qualify. A column hides a variable. */
  @Nullable Expr variable(SqlIdentifier name);

  /** The argument for a {@code ?}, counted from 0. Its type is that of this call's value. */
  Expr parameter(int index);

  /** Notes the type that a {@code ?} is stored in or compared with, for JDBC's metadata. */
  void expect(int parameter, DataType type);

  /** A call of the stored function of this name, if there is one. */
  @Nullable Expr function(List<String> names, List<Expr> arguments);

  @Nullable SystemTable systemTable(QualifiedName name);

  /** Where to note what the text's names and stars stand for. */
  Meanings meanings();

  /** What plans are costed from. */
  Estimates estimates();

  /** An operator that should give so many rows, in the form that an explanation needs, if any. */
  Operator shown(Operator operator, double rows);

  /** Declares that the statement holds rows, as FOR UPDATE does. */
  void holds(boolean skipsLocked);

  /** What stands for a value that is drawn from a counter. */
  default Expr drawn(Expr value) {
    return value;
  }

  /**
   * What stands for a NEXT VALUE FOR outside any select list. In a written row, several may share
   * one value.
   */
  default Expr oncePerRow(SqlNode call, QualifiedName sequence, Expr draw) {
    return draw;
  }

  /** Declares data that the statement may touch. It must touch no other. */
  void declare(Access access);

  /**
   * Declares that the statement may advance {@link Frame#RANDOM_DRAWS}, {@link Frame#ROW_SERIAL} or
   * {@link Frame#COUNTER_DRAWS}.
   */
  void advances(int hiddenValue);
}
