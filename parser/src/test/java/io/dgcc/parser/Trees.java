package io.dgcc.parser;

import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Dml;
import io.dgcc.parser.ast.Source;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.parser.ast.TypeLiteral;
import io.dgcc.parser.ast.TypeName;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Writes statements and nodes on one line, leaving out positions and whatever is absent, false or
 * empty.
 */
final class Trees {
  private Trees() {}

  /** The tree of a statement, or the kind and message of its refusal. */
  static String of(String sql) {
    try {
      Parsed parsed = Parser.parse(sql);
      return show(parsed.statement())
          + (parsed.parameterCount() == 0 ? "" : " with " + parsed.parameterCount());
    } catch (ParseFailure e) {
      return e.kind() + ": " + e.getMessage();
    }
  }

  static String show(Object value) {
    if (value instanceof SqlNode node && !(value instanceof SqlNodeList)) {
      return node(node);
    } else if (value instanceof List<?> list) {
      return list.stream().map(Trees::show).collect(Collectors.joining(" ", "[", "]"));
    } else if (value instanceof Source source) {
      return "<" + source.text() + ">";
    } else if (value instanceof Dml.Query query && !query.forUpdate()) {
      return show(query.query());
    }
    return value instanceof Record && !(value instanceof TypeName)
        ? record(value)
        : String.valueOf(value);
  }

  private static String record(Object record) {
    StringJoiner fields = new StringJoiner(" ", record.getClass().getSimpleName() + "{", "}");
    for (RecordComponent component : record.getClass().getRecordComponents()) {
      Object value;
      try {
        value = component.getAccessor().invoke(record);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError(component.getName(), e);
      }
      String text = show(value);
      if (component.getType() == boolean.class) {
        if (text.equals("true")) {
          fields.add(component.getName());
        }
      } else if (!(value instanceof SqlParserPos)
          && !(record instanceof Ddl.CreateRoutine && value instanceof String)
          && !Set.of("null", "[]", "NONE", "UNSPECIFIED", "NO_ACTION", "SequenceOptions{}")
              .contains(text)) {
        fields.add(component.getName() + "=" + text);
      }
    }
    return fields.toString();
  }

  private static String node(SqlNode node) {
    if (node instanceof TextLiteral literal) {
      return switch (literal.form()) {
        case NUMBER -> literal.text();
        case STRING -> "'" + literal.text() + "'";
        case BINARY -> "X'" + literal.text() + "'";
        case TYPED -> literal.type() + "'" + literal.text() + "'";
      };
    } else if (node instanceof TypeLiteral literal) {
      return literal.type().toString();
    } else if (node instanceof SqlLiteral literal) {
      return String.valueOf(literal.getValue()).toUpperCase(Locale.ROOT);
    } else if (node instanceof SqlDynamicParam parameter) {
      return "?" + parameter.getIndex();
    } else if (node instanceof SqlCall call) {
      return call(call);
    }
    return node.toString();
  }

  private static String call(SqlCall call) {
    SqlOperator operator = call.getOperator();
    String operands =
        call.getOperandList().stream()
            .map(Trees::show)
            .map(
                text ->
                    text.equals("null") || (call instanceof SqlSelect && text.equals("[]"))
                        ? "_"
                        : text)
            .collect(Collectors.joining(" "))
            .replaceFirst("( _)+$", "");
    if (operator instanceof SqlUnresolvedFunction) {
      return operator.getNameAsId()
          + "("
          + (call.getFunctionQuantifier() == null ? "" : "DISTINCT ")
          + operands
          + ")";
    }
    return "(" + (operator.getName() + " " + operands).trim().replace("SELECT _ ", "SELECT ") + ")";
  }
}
