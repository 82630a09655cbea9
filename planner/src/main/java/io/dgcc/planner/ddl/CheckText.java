package io.dgcc.planner.ddl;

import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.write.Names;
import io.dgcc.planner.write.SyntaxTree;
import io.dgcc.storage.schema.QualifiedName;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Edits the text of a CHECK, so that it follows its table through renames. */
final class CheckText {
  private static final Pattern LINE_END = Pattern.compile("\r\n|\r|\n");

  private CheckText() {}

  /** The text with these columns renamed, and with no column qualified by its table. */
  static String renameColumns(String sql, Map<String, String> newNames) {
    List<Integer> lineStarts =
        Stream.concat(Stream.of(0), LINE_END.matcher(sql).results().map(MatchResult::end)).toList();
    NavigableMap<Integer, SqlIdentifier> names = new TreeMap<>();
    SyntaxTree.nodes(List.of(SqlText.expression(sql)))
        .forEach(
            node -> {
              SqlParserPos pos = node.getParserPosition();
              if (node instanceof SqlIdentifier name
                  && (!name.isSimple() || newNames.containsKey(Names.last(name)))) {
                names.put(lineStarts.get(pos.getLineNum() - 1) + pos.getColumnNum() - 1, name);
              }
            });
    StringBuilder text = new StringBuilder();
    int copied = 0;
    for (Map.Entry<Integer, SqlIdentifier> entry : names.entrySet()) {
      String column = Names.last(entry.getValue());

      text.append(sql, copied, entry.getKey())
          .append(QualifiedName.quote(newNames.getOrDefault(column, column)));
      SqlParserPos pos = entry.getValue().getParserPosition();
      copied = lineStarts.get(pos.getEndLineNum() - 1) + pos.getEndColumnNum();
    }
    return text.append(sql, copied, sql.length()).toString();
  }
}
