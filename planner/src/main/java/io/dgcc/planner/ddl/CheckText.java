package io.dgcc.planner.ddl;

import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.text.TextEdits;
import io.dgcc.planner.write.Names;
import io.dgcc.planner.write.SyntaxTree;
import io.dgcc.storage.schema.QualifiedName;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;

/** Edits the text of a CHECK or a computed column, so that it follows its table through renames. */
final class CheckText {

  private CheckText() {}

  /** The text with these columns renamed, and with no column qualified by its table. */
  static String renameColumns(String sql, Map<String, String> newNames) {
    TextEdits edits = new TextEdits(sql);
    SyntaxTree.nodes(List.of(SqlText.expression(sql)))
        .forEach(
            node -> {
              if (node instanceof SqlIdentifier name
                  && (!name.isSimple() || newNames.containsKey(Names.last(name)))) {
                String column = Names.last(name);
                edits.replace(
                    name.getParserPosition(),
                    QualifiedName.quote(newNames.getOrDefault(column, column)));
              }
            });
    return edits.result();
  }
}
