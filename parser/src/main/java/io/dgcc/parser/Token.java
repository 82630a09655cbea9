package io.dgcc.parser;

import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** A token, with the fields that the generated grammar expects. */
final class Token {
  /** One of {@code GrammarConstants}. */
  int kind;

  /** A name with its case folded, a literal's value, or a symbol. */
  String image = "";

  /** The image of an unquoted word or of a symbol; empty for all else. */
  String word = "";

  int start;
  int end;
  int beginLine = 1;
  int beginColumn = 1;
  int endLine = 1;
  int endColumn = 1;
  @Nullable Token next;

  SqlParserPos pos() {
    return new SqlParserPos(beginLine, beginColumn, endLine, endColumn);
  }

  ParseFailure failure(ParseFailure.Kind why, String cause) {
    return new ParseFailure(why, cause, beginLine, beginColumn);
  }
}
