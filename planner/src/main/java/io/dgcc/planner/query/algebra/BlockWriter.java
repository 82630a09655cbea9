package io.dgcc.planner.query.algebra;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.query.group.SameValue;
import io.dgcc.planner.query.join.Aggregation;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Writes a block as the SELECT that Calcite sees. Each scalar expression is one call over the
 * columns, grouping keys, aggregates and window functions in it, so its depth costs Calcite
 * nothing.
 */
final class BlockWriter {
  private static final SqlParserPos NOWHERE = SqlParserPos.ZERO;

  private final Map<String, Opaque.SourceTable> tables = new HashMap<>();
  private final Map<Term, List<String>> columnNames = new HashMap<>();
  private final Map<List<Object>, SqlOperator> operators = new HashMap<>();
  private final Set<Term> groupKeys = new HashSet<>();

  /** The tables that the written block names. */
  Map<String, Opaque.SourceTable> tables() {
    return tables;
  }

  SqlSelect write(Block block) {
    SqlNode from = from(block.from());
    SqlNode where = condition(block.where(), false);
    boolean grouped = block.groupBy() != null;
    SqlNodeList groupBy = null;
    if (block.groupBy() != null) {
      groupBy = new SqlNodeList(NOWHERE);
      for (Term key : block.groupBy()) {
        if (groupKeys.add(key)) {
          groupBy.add(value(withoutWindow(key), false));
        }
      }
    }
    SqlNodeList values = new SqlNodeList(NOWHERE);
    for (Term value : block.values()) {
      values.add(value(value, grouped));
    }
    if (values.isEmpty()) {
      values.add(value(new Term.Known(new Constant(DataType.NULL, null)), false));
    }
    return new SqlSelect(
        NOWHERE,
        null,
        values,
        from,
        where,
        groupBy,
        condition(block.having(), true),
        null,
        null,
        null,
        null,
        null,
        null);
  }

  private SqlNode from(From from) {
    if (from instanceof From.Join join) {
      SqlNode left = from(join.left());
      SqlNode right = from(join.right());
      SqlNode on = condition(join.on(), false);
      return new SqlJoin(
          NOWHERE,
          left,
          SqlLiteral.createBoolean(false, NOWHERE),
          join.type().symbol(NOWHERE),
          right,
          (on == null ? JoinConditionType.NONE : JoinConditionType.ON).symbol(NOWHERE),
          on);
    }
    From.Source source = (From.Source) from;
    String table = "T" + tables.size();
    List<String> columns = new ArrayList<>();
    for (Term.Field field : source.fields.values()) {
      String column = "C" + columnNames.size();
      columns.add(column);
      columnNames.put(field, List.of(table, column));
    }
    if (columns.isEmpty()) {
      columns.add(table);
    }
    tables.put(table, new Opaque.SourceTable(source, columns));
    return new SqlIdentifier(table, NOWHERE);
  }

  private @Nullable SqlNode condition(@Nullable Term term, boolean grouped) {
    return term == null ? null : scalar(withoutWindow(term), grouped, Calcite.BOOLEAN);
  }

  private static Term withoutWindow(Term term) {
    if (term.hasWindow()) {
      throw term.placed(Term.Windowed.misplaced());
    }
    return term;
  }

  /** A term over groups, or else over rows. */
  private SqlNode value(Term term, boolean grouped) {
    if (grouped && isGroupKey(term)) {
      return value(term, false);
    } else if (term instanceof Term.Field field) {
      return grouped
          ? aggregate(field, sameValue(field))
          : new SqlIdentifier(requireNonNull(columnNames.get(field)), NOWHERE);
    } else if (term instanceof Term.Aggregated aggregated) {
      return aggregate(term, aggregated);
    } else if (term instanceof Term.Windowed) {
      term.operands.forEach(BlockWriter::withoutWindow);
      return function(term, term.operands, grouped, Calcite.ANY);
    }
    return scalar(term, grouped, Calcite.ANY);
  }

  private boolean isGroupKey(Term term) {
    return term.hasColumn() && groupKeys.contains(term);
  }

  private static Term.Aggregated sameValue(Term.Field field) {
    return new Term.Aggregated(
        List.of(field),
        NOWHERE,
        values -> new Aggregation(new SameValue(values.get(0), field.name), "", values));
  }

  private SqlNode aggregate(Term key, Term.Aggregated term) {
    term.operands.forEach(BlockWriter::withoutWindow);
    return call(
        List.of(key), name -> new Opaque.Aggregator(name, term), term.operands, false, term.pos);
  }

  private SqlNode scalar(Term term, boolean grouped, RelDataType type) {
    List<Term> inputs = new ArrayList<>();
    findInputs(term, grouped, new HashSet<>(), inputs);
    return function(term, inputs, grouped, type);
  }

  private void findInputs(Term term, boolean grouped, Set<Term> visited, List<Term> inputs) {
    if (!(term.hasColumn() || term.hasAggregate() || term.hasWindow()) || !visited.add(term)) {
      return;
    } else if (!(term instanceof Term.Scalar) || (grouped && isGroupKey(term))) {
      inputs.add(term);
      return;
    }
    for (Term operand : term.operands) {
      findInputs(operand, grouped, visited, inputs);
    }
  }

  private SqlNode function(Term term, List<Term> inputs, boolean grouped, RelDataType type) {
    return call(
        List.of(term, inputs, type),
        name -> new Opaque.Function(name, term, inputs, type),
        inputs,
        grouped,
        term.pos);
  }

  private SqlNode call(
      List<Object> key,
      Function<String, SqlOperator> maker,
      List<Term> inputs,
      boolean grouped,
      SqlParserPos pos) {
    List<SqlNode> operands = new ArrayList<>();
    for (Term input : inputs) {
      operands.add(value(input, grouped));
    }
    String name = "F" + operators.size();
    return new SqlBasicCall(
        operators.computeIfAbsent(key, absent -> maker.apply(name)), operands, pos);
  }
}
