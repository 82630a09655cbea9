package io.dgcc.planner.query.bind;

import com.google.common.collect.Lists;
import io.dgcc.engine.aggregate.Aggregates;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.parser.ast.TypeLiteral;
import io.dgcc.parser.ast.TypeName;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.type.Literals;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** The label of a selected expression that has no alias: its text, spelled as H2 spells it. */
final class Labels {
  static final String POSTGRESQL_UNNAMED = "?column?";

  /** The functions that H2 knows under another name too, and labels by this one. */
  private static final Map<String, String> USUAL_NAMES =
      Map.of(
          "LCASE",
          "LOWER",
          "UCASE",
          "UPPER",
          "LENGTH",
          "CHAR_LENGTH",
          "CHARACTER_LENGTH",
          "CHAR_LENGTH",
          "NOW",
          "LOCALTIMESTAMP",
          "SUBSTR",
          "SUBSTRING",
          "IFNULL",
          "COALESCE",
          "NVL",
          "COALESCE");

  /** The functions that stand for syntax, and that no user can write. */
  private static final Set<String> INTERNAL_NAMES =
      Set.of("FIELD OF", "IS JSON", "IS OF", "JSON ARRAY OF");

  private static final int MOST_DEPTH = 32;
  private static final Pattern PLAIN_NAME = Pattern.compile("[A-Z_][A-Z_0-9]*");

  private final StringBuilder text = new StringBuilder();
  private boolean spelled = true;
  private int depth;

  private final Standpoint from;

  private Labels(Standpoint from) {
    this.from = from;
  }

  /** The label of the select list's item at this position, from 1. */
  static String of(SqlNode value, int position, Standpoint from) {
    if (value instanceof SqlIdentifier name) {
      return Util.last(name.names);
    }
    Labels label = new Labels(from);
    label.write(value);
    return label.spelled && label.text.length() <= Limits.NAME_LENGTH
        // The text is spelled as the connection must see it, and will have its case swapped back.
        ? from.shown(label.text.toString())
        : "_UNNAMED_" + position;
  }

  /**
   * The label under {@code MODE=PostgreSQL}: a scalar function's name in lower case, if it is one.
   */
  static String asPostgresql(SqlNode value) {
    if (value.getKind() == SqlKind.MOD) {
      return "mod";
    } else if (!(value instanceof SqlCall call) || !(call.getOperator() instanceof SqlFunction)) {
      return POSTGRESQL_UNNAMED;
    } else {
      String name = Util.last(Syntax.functionName(call));
      boolean isOperator =
          name.endsWith("_VALUE_FOR")
              || name.contains(" ")
              || Set.of("ANY_OF", "ALL_OF", "ILIKE", "~", "AT_TIME_ZONE").contains(name);
      return isOperator || Aggregates.isAggregate(name)
          ? POSTGRESQL_UNNAMED
          : USUAL_NAMES.getOrDefault(name, name).toLowerCase(Locale.ROOT);
    }
  }

  private void write(SqlNode node) {
    depth++;
    if (depth > MOST_DEPTH || text.length() > Limits.NAME_LENGTH || Syntax.isQuery(node)) {
      spelled = false;
    } else if (node instanceof SqlIdentifier name) {
      text.append(Syntax.dotted(Lists.transform(name.names, this::quoted)));
    } else if (node instanceof TextLiteral literal) {
      text.append(literal(literal));
    } else if (node instanceof TypeLiteral type) {
      text.append(typeName(type.type()));
    } else if (node instanceof SqlLiteral literal) {
      Object value = literal.getValue();
      text.append(value == null ? "NULL" : value.toString().toUpperCase(Locale.ROOT));
    } else if (node instanceof SqlDynamicParam parameter) {
      text.append('?').append(parameter.getIndex() + 1);
    } else if (node instanceof SqlNodeList list) {
      list(list, ", ");
    } else if (node instanceof SqlCase choice) {
      choice(choice);
    } else if (node instanceof SqlWindow window) {
      window(window);
    } else {
      call((SqlCall) node);
    }
    depth--;
  }

  private static String typeName(TypeName type) {
    try {
      return SqlText.type(type).toString();
    } catch (DbException ofDomainOrMode) {
      return type.toString();
    }
  }

  private String quoted(String name) {
    if (name.isEmpty()) {
      return "*";
    }
    String shown = from.shown(name);
    return PLAIN_NAME.matcher(name).matches() ? shown : '"' + shown.replace("\"", "\"\"") + '"';
  }

  private static String literal(TextLiteral literal) {
    return switch (literal.form()) {
      case NUMBER -> literal.text();
      case STRING -> Literals.quote(literal.text());
      case BINARY -> "X" + Literals.quote(literal.text().toLowerCase(Locale.ROOT));
      case TYPED -> literal.type().name() + " " + Literals.quote(literal.text());
    };
  }

  private void call(SqlCall call) {
    List<SqlNode> operands = call.getOperandList();
    String name = call.getOperator().getName();
    if (name.equals("@")) {
      text.append(name).append(quoted(((TextLiteral) operands.get(0)).text()));
      return;
    }
    switch (call.getKind()) {
      case MOD -> around("MOD(", operands, ")");
      case ROW -> around("ROW (", operands, ")");
      case ARRAY_VALUE_CONSTRUCTOR -> around("ARRAY [", operands, "]");
      case ITEM -> followed(call, "[", "]");
      case IN, NOT_IN -> followed(call, " " + name + "(", ")");
      case OVER -> followed(call, " OVER (", ")");
      case FILTER -> followed(call, " FILTER (WHERE ", ")");
      case WITHIN_GROUP -> followed(call, " WITHIN GROUP (ORDER BY ", ")");
      case BETWEEN -> {
        operand(operands.get(0));
        text.append(' ').append(name.replace(" ASYMMETRIC", "")).append(' ');
        operands(operands.subList(1, 3), " AND ");
      }
      default -> {
        if (call.getOperator() instanceof SqlFunction) {
          function(call, Syntax.dotted(Syntax.functionName(call)));
        } else if (call.getOperator().getSyntax() == SqlSyntax.PREFIX) {
          text.append(name).append(' ');
          operand(operands.get(0));
        } else {
          operands(operands, " " + name + " ");
          text.append(operands.size() == 1 ? " " + name : "");
        }
      }
    }
  }

  private void function(SqlCall call, String name) {
    if (name.endsWith("_VALUE_FOR")) {
      text.append(name.replace('_', ' ')).append(call.operandCount() == 1 ? " PUBLIC." : " ");
      text.append(
          Syntax.dotted(
              Lists.transform(call.getOperandList(), part -> quoted(((TextLiteral) part).text()))));
    } else if (name.matches("JSON_(OBJECT(AGG)?|ARRAY)")) {
      json(call, name);
    } else if (name.equals("FORMAT JSON")) {
      around("", call.getOperandList(), " FORMAT JSON");
    } else if (INTERNAL_NAMES.contains(name)) {
      spelled = false;
    } else if (call.operandCount() == 0
        && (name.startsWith("CURRENT_") || name.startsWith("LOCALTIME"))) {
      text.append(name);
    } else {
      SqlLiteral quantifier = call.getFunctionQuantifier();
      text.append(name.equals("~") ? "REGEXP_LIKE" : name)
          .append(
              quantifier != null && quantifier.getValue() == SqlSelectKeyword.DISTINCT
                  ? "(DISTINCT "
                  : "(");
      list(
          call.getOperandList(),
          name.equals("CAST") ? " AS " : name.equals("EXTRACT") ? " FROM " : ", ");
      text.append(')');
    }
  }

  /** The constructors have their clauses as first operands, which are left out. */
  private void json(SqlCall call, String name) {
    int clauses = name.equals("JSON_OBJECT") ? 2 : name.equals("JSON_ARRAY") ? 1 : 0;
    text.append(name).append('(');
    for (int i = clauses; i < call.operandCount(); i++) {
      clause(
          i == clauses ? "" : name.startsWith("JSON_OBJECT") && i % 2 == 1 ? ": " : ", ",
          call.operand(i));
    }
    text.append(')');
  }

  private void choice(SqlCase choice) {
    text.append("CASE");
    clause(" ", choice.getValueOperand());
    for (int i = 0; i < choice.getWhenOperands().size(); i++) {
      clause(" WHEN ", choice.getWhenOperands().get(i));
      clause(" THEN ", choice.getThenOperands().get(i));
    }
    clause(
        " ELSE ",
        SqlUtil.isNullLiteral(choice.getElseOperand(), false) ? null : choice.getElseOperand());
    text.append(" END");
  }

  private void window(SqlWindow window) {
    boolean partitioned = !window.getPartitionList().isEmpty();
    spelled &= window.getLowerBound() == null && window.getRefName() == null;
    clause("PARTITION BY ", partitioned ? window.getPartitionList() : null);
    clause(
        partitioned ? " ORDER BY " : "ORDER BY ",
        window.getOrderList().isEmpty() ? null : window.getOrderList());
  }

  private void clause(String words, @Nullable SqlNode node) {
    if (node != null) {
      text.append(words);
      write(node);
    }
  }

  private void followed(SqlCall call, String open, String close) {
    write(call.operand(0));
    around(open, call.getOperandList().subList(1, 2), close);
  }

  private void around(String open, List<SqlNode> nodes, String close) {
    text.append(open);
    list(nodes, ", ");
    text.append(close);
  }

  private void list(List<SqlNode> nodes, String separator) {
    for (int i = 0; i < nodes.size(); i++) {
      clause(i == 0 ? "" : separator, nodes.get(i));
    }
  }

  private void operands(List<SqlNode> nodes, String separator) {
    for (int i = 0; i < nodes.size(); i++) {
      text.append(i == 0 ? "" : separator);
      operand(nodes.get(i));
    }
  }

  private void operand(SqlNode node) {
    if (node instanceof SqlCall call
        && call.getOperator().getSyntax() != SqlSyntax.SPECIAL
        && call.getKind() != SqlKind.MOD
        && call.getKind() != SqlKind.OVER
        && !(call.getOperator() instanceof SqlFunction)) {
      around("(", List.of(node), ")");
    } else {
      write(node);
    }
  }
}
