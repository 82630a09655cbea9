package io.dgcc.planner.write;

import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import com.google.common.graph.Traverser;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.storage.error.DbException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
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

  /** Refuses a row that asks a sequence twice, which the standard answers with a single value. */
  static void refuseSecondDraw(List<SqlNode> row) {
    Set<String> drawn = new HashSet<>();
    nodes(row)
        .forEach(
            node -> {
              if (node instanceof SqlCall call
                  && call.getOperator().getName().equals("NEXT_VALUE_FOR")
                  && !drawn.add(
                      call.getOperandList().stream()
                          .map(part -> part instanceof TextLiteral name ? name.text() : "")
                          .collect(Collectors.joining(".")))) {
                throw Names.at(
                    node,
                    DbException.unsupported("NEXT VALUE FOR one sequence twice in a written row"));
              }
            });
  }
}
