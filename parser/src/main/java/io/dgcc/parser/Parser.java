package io.dgcc.parser;

import io.dgcc.parser.ast.Statement;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.sql.SqlNode;

/** Parses SQL text. Thread-safe. Every refusal is a {@link ParseFailure}. */
public final class Parser {
  private static final Set<String> UNSUPPORTED_STATEMENTS =
      Set.of("DEALLOCATE", "DECLARE", "EXECUTE", "HELP", "LOCK", "PREPARE", "REFRESH");

  private Parser() {}

  /** Parses one statement, which may end with a semicolon. */
  public static Parsed parse(String sql) {
    Grammar in = TokenCursor.open(sql);
    return new Parsed(whole(in, Parser::statement), in.parameterCount(), in.readsVariables);
  }

  /** Parses one expression, such as a column's default or a check. */
  public static SqlNode parseExpression(String sql) {
    return whole(TokenCursor.open(sql), in -> new Clauses(in).expression());
  }

  /** The typed strings in a statement, or else in an expression. */
  public static Set<TypedString> typedStrings(String sql, boolean statement) {
    Set<TypedString> found = new LinkedHashSet<>();
    Grammar in = TokenCursor.open(sql);
    in.typedStrings = found;
    whole(in, statement ? Parser::statement : Grammar::Expression);
    return found;
  }

  private static <T> T whole(Grammar in, Function<Grammar, T> reader) {
    try {
      T result = reader.apply(in);
      if (!in.atKind(GrammarConstants.EOF)) {
        throw in.unexpected(null);
      }
      return result;
    } catch (ParseException e) {
      throw in.unexpected(null);
    } catch (StackOverflowError e) {
      // The limits fit a default stack, but the caller's may be small or nearly full.
      throw in.getToken(0)
          .failure(
              ParseFailure.Kind.TOO_COMPLEX,
              "The statement is nested too deeply for this thread's stack");
    }
  }

  private static Statement statement(Grammar in) {
    Statement statement = new DmlReader(in).statement();

    if (statement == null) {
      statement = new DclReader(in).statement();
    }
    if (statement == null) {
      statement = new DdlReader(in).statement();
    }
    if (statement == null) {
      statement = new ControlReader(in).statement();
    }
    if (statement == null) {
      throw UNSUPPORTED_STATEMENTS.contains(in.word())
          ? TokenCursor.unsupported(in.word(), in.nextPos())
          : in.unexpected("a statement");
    }

    while (in.at(";")) {
      in.getNextToken();
    }
    return statement;
  }
}
