package io.dgcc.planner.query.bind;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.join.NestedLoop;
import io.dgcc.engine.query.set.Distinct;
import io.dgcc.engine.query.set.Recursion;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.JoinPlan;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.jspecify.annotations.Nullable;

/** WITH queries. Each is planned where it is named, as a view is. */
final class CommonTables {
  /** How often a recursive query is planned again because its columns' types have widened. */
  private static final int MOST_WIDENINGS = 4;

  private CommonTables() {}

  /** A name that a WITH clause gives, in a chain with those given before it. */
  abstract static class Definition {
    final String name;
    final Surroundings before;

    Definition(String name, Surroundings before) {
      this.name = name;
      this.before = before.inside(null);
    }

    abstract Relation read(Planning planning, SqlNode mention);
  }

  static Surroundings define(SqlWith with, Surroundings outside) {
    Surroundings surroundings = outside;
    Set<String> names = new HashSet<>();
    for (SqlNode node : with.withList) {
      SqlWithItem item = (SqlWithItem) node;
      if (!names.add(item.name.getSimple())) {
        throw Syntax.error(
            item.name,
            SqlState.TABLE_EXISTS,
            "WITH defines \"" + item.name.getSimple() + "\" twice");
      }
      surroundings = surroundings.with(new Written(item, surroundings));
    }
    return surroundings;
  }

  static @Nullable Definition find(Surroundings surroundings, String name) {
    Definition definition = surroundings.commonTables();
    while (definition != null && !definition.name.equals(name)) {
      definition = definition.before.commonTables();
    }
    return definition;
  }

  /** Whether a query here is part of one that is run for each round. */
  static boolean isInRecursion(Surroundings surroundings) {
    Definition definition = surroundings.commonTables();
    while (definition != null && !(definition instanceof LastRound last && last.shape != null)) {
      definition = definition.before.commonTables();
    }
    return definition != null;
  }

  private static final class Written extends Definition {
    private final SqlWithItem item;

    Written(SqlWithItem item, Surroundings before) {
      super(item.name.getSimple(), before);
      this.item = item;
    }

    @Override
    Relation read(Planning planning, SqlNode mention) {
      if (!item.recursive.booleanValue()) {
        Relation rows = QueryBinder.bind(planning, before, item.query);
        if (item.columnList == null) {
          planning.meanings(before).readByName(item.query);
        }
        return labelled(rows);
      }
      Surroundings unready = before.with(new LastRound(name, before, null, 0));
      if (item.query.getKind() != SqlKind.UNION) {
        return labelled(QueryBinder.bind(planning, unready, item.query));
      }
      return recursive(
          planning, labelled(QueryBinder.bind(planning, unready, Syntax.operand(item.query, 0))));
    }

    private Relation labelled(Relation relation) {
      SqlNodeList names = item.columnList;
      return names == null
          ? relation
          : relation.relabelled(Lists.transform(names, Syntax::simpleName), item.name);
    }

    private Relation recursive(Planning planning, Relation seed) {
      Scope scope = planning.scope;
      boolean distinct = !((SqlSetOperator) ((SqlCall) item.query).getOperator()).isAll();
      int roundPlace = scope.allocateValues(1);
      List<DataType> types = seed.types();
      for (int attempt = 0; attempt <= MOST_WIDENINGS; attempt++) {
        Planning.Row row = planning.allocate(types);
        Relation shape = Relation.of(seed.labels(), row, NestedLoop.of(List.of()), 1);
        LastRound self = new LastRound(name, before, shape, roundPlace);
        Relation step =
            QueryBinder.bind(planning, before.with(self), Syntax.operand(item.query, 1));
        List<DataType> common = QueryBinder.commonTypes(List.of(types, step.types()), item.query);
        if (!self.isRead) {
          Planning.Row united = planning.allocate(common);
          JoinPlan both =
              JoinPlan.union(
                  List.of(
                      seed.storeIn(united, scope, List.of()),
                      step.storeIn(united, scope, List.of())));
          JoinPlan rows =
              (distinct ? both.then(all -> new Distinct(all, united.values())) : both).built(scope);
          return Relation.deferred(seed.labels(), united, conditions -> rows, JoinGroup.MANY_ROWS);
        } else if (common.equals(types)) {
          Operator rows =
              new Recursion(
                  seed.storeIn(row, scope, List.of()).build(scope),
                  step.storeIn(row, scope, List.of()).build(scope),
                  row.values(),
                  roundPlace,
                  distinct);
          return Relation.of(seed.labels(), row, rows, JoinGroup.MANY_ROWS);
        }
        types = ImmutableList.copyOf(Lists.transform(common, CommonTables::withoutSize));
      }
      throw Syntax.unsupported(item.name, "A recursive query whose column types keep widening");
    }
  }

  /** The type that holds its kind of value at any length or precision. */
  private static DataType withoutSize(DataType type) {
    return switch (type.kind()) {
      case CHAR, VARCHAR -> DataType.VARCHAR;
      case BINARY, VARBINARY -> DataType.VARBINARY;
      case VARCHAR_IGNORECASE -> DataType.of(type.kind(), DataType.MAX_LENGTH, 0);
      case DECIMAL -> DataType.decimal(Limits.DECIMAL_DIGITS, type.scale());
      case DECFLOAT -> DataType.DECFLOAT;
      case ARRAY -> DataType.arrayOf(withoutSize(type.elementType()));
      default -> type;
    };
  }

  /** A recursive query's name inside itself. It has no shape until the first operand is bound. */
  private static final class LastRound extends Definition {
    private final @Nullable Relation shape;
    private final int roundPlace;
    private boolean isRead;

    LastRound(String name, Surroundings before, @Nullable Relation shape, int roundPlace) {
      super(name, before);
      this.shape = shape;
      this.roundPlace = roundPlace;
    }

    @Override
    Relation read(Planning planning, SqlNode mention) {
      if (shape == null) {
        throw Syntax.error(
            mention,
            SqlState.SYNTAX_ERROR,
            "Recursive query \""
                + name
                + "\" must be a UNION that names it only in its last operand");
      }
      isRead = true;
      planning.noteChangingRead();
      Planning.Row row = planning.allocate(shape.types());
      return Relation.of(
          shape.labels(),
          row,
          Recursion.lastRound(name, roundPlace, row.place()),
          JoinGroup.FEW_ROWS);
    }
  }
}
