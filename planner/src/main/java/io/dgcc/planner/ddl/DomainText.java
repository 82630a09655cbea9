package io.dgcc.planner.ddl;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.text.TextEdits;
import io.dgcc.planner.write.SyntaxTree;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Prepares the expressions of a domain for the columns that will use them. */
final class DomainText {
  private DomainText() {}

  /**
   * The text with each sequence and constant named by its schema too, since a column may be in
   * another, or hide one.
   */
  static @Nullable String qualified(@Nullable String sql, String schema, Catalog catalog) {
    if (sql == null) {
      return null;
    }
    TextEdits edits = new TextEdits(sql);
    SyntaxTree.nodes(List.of(SqlText.expression(sql)))
        .forEach(
            node -> {
              if (node instanceof SqlCall call
                  && call.getOperator().getName().endsWith("_VALUE_FOR")
                  && call.operandCount() == 1) {
                edits.insertBefore(
                    call.<SqlNode>operand(0).getParserPosition(),
                    " " + QualifiedName.quote(schema) + ".");
              } else if (node instanceof SqlIdentifier name
                  && name.isSimple()
                  && !name.getSimple().equals(DomainSpec.VALUE)
                  && catalog.constants().containsKey(new QualifiedName(schema, name.getSimple()))) {
                edits.insertBefore(name.getParserPosition(), QualifiedName.quote(schema) + ".");
              }
            });
    return edits.result();
  }

  /** A check's text, cut at each VALUE. */
  static ImmutableList<String> aroundValue(String sql) {
    // A name that the text lacks marks the places.
    String mark =
        IntStream.iterate(0, n -> n + 1)
            .mapToObj(n -> "VALUE" + n)
            .filter(name -> !sql.contains(name))
            .findFirst()
            .orElseThrow();
    return ImmutableList.copyOf(
        Splitter.on(QualifiedName.quote(mark))
            .split(CheckText.renameColumns(sql, Map.of(DomainSpec.VALUE, mark))));
  }
}
