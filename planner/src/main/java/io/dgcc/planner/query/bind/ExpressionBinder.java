package io.dgcc.planner.query.bind;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.Functions;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlCase;
import org.jspecify.annotations.Nullable;

/** Binds the expressions of one query block, or those outside any query. */
final class ExpressionBinder {
  final Planning planning;
  final Names names;
  final WindowBinder windows = new WindowBinder(this);
  final Counters counters = new Counters(this);
  final PseudoColumns pseudoColumns = new PseudoColumns(this);
  final SubqueryTests tests = new SubqueryTests();
  private Map<String, Term> aliases = Map.of();

  ExpressionBinder(Planning planning, Names names) {
    this.planning = planning;
    this.names = names;
  }

  /** From now on, a name that is no column of the block may be one of these aliases. */
  void fallBackOn(Map<String, Term> selected) {
    aliases = selected;
  }

  Term bind(SqlNode node) {
    if (node instanceof SqlIdentifier name) {
      return identifier(name);
    } else if (node instanceof SqlLiteral literal) {
      return LiteralBinder.bind(literal, planning.terms, planning.scope.catalog());
    } else if (node instanceof SqlDynamicParam parameter) {
      return planning.terms.known(
          parameter.getIndex(), planning.scope.parameter(parameter.getIndex()));
    } else if (node instanceof SqlCall call) {
      planning.enterExpression(call, Planning.NESTING_LEVELS);
      Term term = isChainLink(call) ? operatorChain(call) : compound(call);
      planning.leaveExpression(Planning.NESTING_LEVELS);
      return term;
    }
    throw Syntax.unsupported(node, "A list in this place");
  }

  /** Binds a WHERE clause, apart from the subqueries that become {@link #tests}. */
  @Nullable Term where(@Nullable SqlNode condition) {
    if (condition != null && !planning.isV1()) {
      chain(condition, SqlKind.AND, new ArrayList<>()).forEach(tests::consider);
    }
    return condition == null ? null : bind(condition);
  }

  List<Term> bindAll(List<SqlNode> nodes) {
    List<Term> terms = new ArrayList<>(nodes.size());
    for (SqlNode node : nodes) {
      terms.add(bind(node));
    }
    return terms;
  }

  /** An operator or built-in function that {@link Functions#call} knows by this name. */
  Term call(String name, List<Term> operands, SqlNode where) {
    return scalar(name, operands, where, values -> Functions.call(name, values));
  }

  /** An operator or built-in function as the catalogue's version and mode define it. */
  Expr inMode(String name, List<Expr> values) {
    return Functions.call(
        name,
        values,
        planning.scope.catalog().semantics(),
        planning.scope.catalog().dialect().mode());
  }

  Term scalar(Object key, List<Term> operands, SqlNode where, Function<List<Expr>, Expr> builder) {
    return planning.terms.scalar(key, operands, where.getParserPosition(), builder);
  }

  Meanings meanings() {
    return planning.meanings(names.surroundings());
  }

  private Term identifier(SqlIdentifier name) {
    if (name.isStar()) {
      throw Syntax.error(
          name, SqlState.SYNTAX_ERROR, "* may only stand in a select list or in COUNT(*)");
    }
    Term alias = name.isSimple() ? aliases.get(name.getSimple()) : null;
    NamedColumn column = alias == null ? names.column(name) : names.ownColumn(name);
    if (column != null) {
      meanings().note(name, () -> names.origin(name));
      return column.term().get();
    } else if (alias != null) {
      meanings().note(name, () -> "alias");
      return alias;
    }
    Expr variable =
        names.surroundings().inView()
            ? names
                .surroundings()
                .standpoint(planning.scope)
                .constant(name.names, planning.scope.catalog())
            : planning.scope.variable(name);
    if (variable != null) {
      return planning.terms.known(
          variable instanceof Variable known ? List.of(known.place(), known.type()) : variable,
          variable);
    }
    Term pseudo = pseudoColumns.find(name);
    if (pseudo != null) {
      return pseudo;
    } else if (name.isSimple() && name.getSimple().equals("USER")) {
      return FunctionBinder.currentUser(planning);
    } else if (name.isSimple() && name.getSimple().equals("CURRENT_PATH")) {
      return FunctionBinder.currentPath(planning);
    } else if (name.isSimple() && name.getSimple().equals("CURRENT_ROLE")) {
      return FunctionBinder.currentRole(planning);
    }
    throw names.notFound(name);
  }

  private static boolean isChainLink(SqlNode node) {
    return node instanceof SqlCall call
        && (call.isA(SqlKind.BINARY_ARITHMETIC)
            || (call.getKind() == SqlKind.OTHER && call.getOperator().getName().equals("||")));
  }

  /** Binds {@code a + b - c} from its first operand on, so that its length costs no stack. */
  private Term operatorChain(SqlCall last) {
    Deque<SqlCall> links = new ArrayDeque<>();
    SqlNode first = last;
    for (; isChainLink(first); first = Syntax.operand(first, 0)) {
      links.push((SqlCall) first);
    }
    planning.enterExpression(last, links.size());
    Term result = bind(first);
    for (SqlCall link : links) {
      result =
          typed(
              link.getOperator().getName(),
              link.getOperandList(),
              List.of(result, bind(link.operand(1))),
              link);
    }
    planning.leaveExpression(links.size());
    return result;
  }

  private Term compound(SqlCall call) {
    if (Syntax.isQuery(call)) {
      return new SubqueryBinder(this, call).scalar();
    } else if (call instanceof SqlCase choice) {
      return choice(choice);
    } else if (call instanceof RowField field) {
      return new SubqueryBinder(this, field.query).assigned(field.degree).get(field.index);
    }
    return switch (call.getKind()) {
      case AND, OR ->
          call(
              call.getKind().name(), bindAll(chain(call, call.getKind(), new ArrayList<>())), call);
      case EXISTS -> new SubqueryBinder(this, call.operand(0)).exists();
      case ARRAY_QUERY_CONSTRUCTOR -> new SubqueryBinder(this, call.operand(0)).array();
      case ARRAY_VALUE_CONSTRUCTOR -> operator("ARRAY", call);
      case MINUS_PREFIX -> operator("NEGATE", call);
      case LIKE -> typedOperator("LIKE", call.getOperandList(), call);
      case EQUALS,
          NOT_EQUALS,
          LESS_THAN,
          LESS_THAN_OR_EQUAL,
          GREATER_THAN,
          GREATER_THAN_OR_EQUAL,
          IS_DISTINCT_FROM,
          IS_NOT_DISTINCT_FROM,
          IS_NULL,
          IS_NOT_NULL,
          BETWEEN,
          IN,
          NOT_IN,
          SOME,
          ALL ->
          new PredicateBinder(this, call).bind();
      case OVER -> windows.bind(call);
      case IGNORE_NULLS, RESPECT_NULLS -> FunctionBinder.treatingNulls(this, call);
      case FILTER, WITHIN_GROUP -> AggregateSyntax.of(call).bindAggregate(this);
      case ROW -> operator("ROW", call);
      case DEFAULT ->
          throw Syntax.error(
              call, SqlState.SYNTAX_ERROR, "DEFAULT may only be the whole value of a column");
      default ->
          call.getOperator() instanceof SqlFunction
              ? new FunctionBinder(this, call).bind()
              : operator(call.getOperator().getName(), call);
    };
  }

  private static List<SqlNode> chain(SqlNode node, SqlKind kind, List<SqlNode> operands) {
    if (node.getKind() == kind) {
      Syntax.operands(node).forEach(operand -> chain(operand, kind, operands));
    } else {
      operands.add(node);
    }
    return operands;
  }

  private Term operator(String name, SqlCall call) {
    return call(name, bindAll(call.getOperandList()), call);
  }

  /**
   * An operator whose operands are of one type, which a {@code ?} among them is expected to have.
   */
  Term typedOperator(String name, List<SqlNode> operands, SqlNode where) {
    return typed(name, operands, bindAll(operands), where);
  }

  private Term typed(String name, List<SqlNode> operands, List<Term> bound, SqlNode where) {
    return scalar(
        name,
        bound,
        where,
        values -> {
          if (!name.equals("||")) {
            expectAlike(operands, values);
          }
          return RowComparisons.isOfRowValues(name, values)
              ? checkSize(RowComparisons.ofValues(name, values))
              : inMode(name, values);
        });
  }

  private void expectAlike(List<SqlNode> operands, List<Expr> values) {
    int typed = Iterables.indexOf(operands, operand -> !(operand instanceof SqlDynamicParam));
    if (typed >= 0 && values.get(typed).type().kind() != TypeKind.NULL) {
      for (SqlNode operand : operands) {
        if (operand instanceof SqlDynamicParam parameter) {
          planning.scope.expect(parameter.getIndex(), values.get(typed).type());
        }
      }
    }
  }

  private Term choice(SqlCase choice) {
    List<Term> operands = new ArrayList<>();
    SqlNode subject = choice.getValueOperand();
    if (subject != null) {
      operands.add(bind(subject));
    }
    for (int i = 0; i < choice.getWhenOperands().size(); i++) {
      SqlNode when = choice.getWhenOperands().get(i);
      Term result = bind(choice.getThenOperands().get(i));
      for (SqlNode value : when instanceof SqlNodeList several ? several : List.of(when)) {
        operands.add(bind(value));
        operands.add(result);
      }
    }
    operands.add(bind(requireNonNull(choice.getElseOperand())));
    String name = subject == null ? "CASE" : "SIMPLE CASE";
    boolean repeats = choice.getWhenOperands().stream().anyMatch(SqlNodeList.class::isInstance);
    return repeats
        ? scalar(name, operands, choice, values -> checkSize(Functions.call(name, values)))
        : call(name, operands, choice);
  }

  /** Refuses an expression that repeats its operands so often that walking it would take long. */
  static Expr checkSize(Expr expr) {
    if (Exprs.exceeds(expr, Limits.EXPRESSION_NODES)) {
      throw SqlState.STATEMENT_TOO_COMPLEX.error(
          "The expression has more than "
              + Limits.EXPRESSION_NODES
              + " parts when it is written out");
    }
    return expr;
  }
}
