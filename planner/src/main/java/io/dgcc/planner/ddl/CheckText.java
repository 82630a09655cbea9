package io.dgcc.planner.ddl;

import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.text.TextEdits;
import io.dgcc.planner.write.Names;
import io.dgcc.planner.write.SyntaxTree;
import io.dgcc.storage.schema.QualifiedName;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** Edits the text of a CHECK or a computed column, so that it follows its table through renames. */
final class CheckText {

  private CheckText() {}

  /** The text with no column qualified by its table. What stays qualified is a constant. */
  static String unqualified(String sql, QualifiedName table) {
    return replaced(
        sql,
        name ->
            !name.isSimple() && Names.last(name.skipLast(1)).equals(table.name())
                ? Names.last(name)
                : null);
  }

  /** An {@link #unqualified} text with these columns renamed. */
  static String renameColumns(String sql, Map<String, String> newNames) {
    return replaced(sql, name -> name.isSimple() ? newNames.get(name.getSimple()) : null);
  }

  static Stream<SqlIdentifier> names(String sql) {
    return SyntaxTree.nodes(List.of(SqlText.expression(sql)))
        .filter(SqlIdentifier.class::isInstance)
        .map(SqlIdentifier.class::cast);
  }

  private static String replaced(String sql, Function<SqlIdentifier, @Nullable String> newName) {
    TextEdits edits = new TextEdits(sql);
    names(sql)
        .forEach(
            name -> {
              String column = newName.apply(name);
              if (column != null) {
                edits.replace(name.getParserPosition(), QualifiedName.quote(column));
              }
            });
    return edits.result();
  }
}
