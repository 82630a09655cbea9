package io.dgcc.planner.write;

import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import com.google.common.graph.Traverser;
import io.dgcc.parser.ast.TextLiteral;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;

/** Walks expressions as the parser made them. */
public final class SyntaxTree {
  private SyntaxTree() {}

  /** The nodes of some trees, subqueries included. */
  public static Stream<SqlNode> nodes(List<SqlNode> roots) {
    return Streams.stream(Traverser.forTree(SyntaxTree::children).depthFirstPreOrder(roots));
  }

  private static Iterable<SqlNode> children(SqlNode node) {
    if (node instanceof SqlCall call) {
      return Iterables.filter(call.getOperandList(), SqlNode.class);
    }
    return node instanceof SqlNodeList list ? Iterables.filter(list, SqlNode.class) : List.of();
  }

  /** The nodes of some trees, but for those inside subqueries. */
  public static Iterable<SqlNode> outsideQueries(List<SqlNode> roots) {
    return Traverser.<SqlNode>forTree(node -> node.isA(SqlKind.QUERY) ? List.of() : children(node))
        .depthFirstPreOrder(roots);
  }

  static boolean hasQuery(List<SqlNode> trees) {
    return nodes(trees).anyMatch(node -> node.isA(SqlKind.QUERY));
  }

  /**
   * Each NEXT VALUE FOR of a row, outside its subqueries, if two of them may name one sequence;
   * else none.
   */
  static List<SqlNode> repeatedDraws(List<SqlNode> row) {
    List<SqlNode> draws = new ArrayList<>();
    Set<String> names = new HashSet<>();

    for (SqlNode node : outsideQueries(row)) {
      if (node instanceof SqlCall call
          && call.getOperator().getName().equals("NEXT_VALUE_FOR")
          && Iterables.getLast(call.getOperandList(), null) instanceof TextLiteral name) {
        draws.add(call);
        names.add(name.text());
      } else if (node instanceof SqlIdentifier column
          && column.names.size() > 1
          && "NEXTVAL".equals(Iterables.getLast(column.names))) {
        draws.add(column);
        names.add(column.names.get(column.names.size() - 2));
      }
    }
    return names.size() < draws.size() ? draws : List.of();
  }
}
