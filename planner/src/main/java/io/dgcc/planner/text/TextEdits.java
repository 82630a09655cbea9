package io.dgcc.planner.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Changes parts of an SQL text, by the places that the parser gave. Every line keeps its number.
 */
public final class TextEdits {
  private static final Pattern LINE_END = Pattern.compile("\r\n|\r|\n");

  private record Edit(int start, int end, String text) {}

  private final String sql;
  private final List<Integer> lineStarts;
  private final List<Edit> edits = new ArrayList<>();

  public TextEdits(String sql) {
    this.sql = sql;
    lineStarts =
        Stream.concat(Stream.of(0), LINE_END.matcher(sql).results().map(MatchResult::end)).toList();
  }

  public void replace(SqlParserPos pos, String text) {
    int lostLines =
        pos.getEndLineNum() - pos.getLineNum() - (int) LINE_END.matcher(text).results().count();
    int start = start(pos);
    // What is replaced may have started with a symbol, which needed no space before it.
    boolean joins =
        start > 0
            && Character.isJavaIdentifierPart(sql.charAt(start - 1))
            && Character.isLetter(text.charAt(0));
    edits.add(
        new Edit(start, end(pos), (joins ? " " : "") + text + "\n".repeat(Math.max(0, lostLines))));
  }

  public void insertBefore(SqlParserPos pos, String text) {
    edits.add(new Edit(start(pos), start(pos), text));
  }

  public void insertAfter(SqlParserPos pos, String text) {
    edits.add(new Edit(end(pos), end(pos), text));
  }

  private int start(SqlParserPos pos) {
    return lineStarts.get(pos.getLineNum() - 1) + pos.getColumnNum() - 1;
  }

  private int end(SqlParserPos pos) {
    return lineStarts.get(pos.getEndLineNum() - 1) + pos.getEndColumnNum();
  }

  /** The text with the edits, which must not overlap. */
  public String result() {
    edits.sort(Comparator.comparingInt(Edit::start).thenComparingInt(Edit::end));
    StringBuilder text = new StringBuilder();
    int copied = 0;
    for (Edit edit : edits) {
      text.append(sql, copied, edit.start).append(edit.text);
      copied = edit.end;
    }
    return text.append(sql, copied, sql.length()).toString();
  }
}
