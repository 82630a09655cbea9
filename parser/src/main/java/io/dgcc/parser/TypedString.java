package io.dgcc.parser;

import io.dgcc.parser.ast.TypeName;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * A string that the text gives a type: a typed literal, or a cast of a string literal.
 *
 * @param pos the place of the whole typed literal, or of the string alone in a cast
 */
public record TypedString(SqlParserPos pos, String text, TypeName type, boolean inCast) {}
