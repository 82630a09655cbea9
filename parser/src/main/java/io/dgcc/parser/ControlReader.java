package io.dgcc.parser;

import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.Dml;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads the statements about transactions, the connection and the database as a whole. */
final class ControlReader extends Clauses {
  private final SqlParserPos pos;

  ControlReader(Grammar in) {
    super(in);
    this.pos = in.nextPos();
  }

  /** Reads the statement if it is one of these. */
  @Nullable Control statement() {
    if (in.accept("SET")) {
      return set();
    } else if (in.accept("SHOW")) {
      return show();
    } else if (in.accept("EXECUTE", "IMMEDIATE")) {
      return new Control.ExecuteImmediate(pos, valueQuery());
    } else if (in.accept("USE")) {
      return new Control.SetSchema(pos, name().getSimple());
    } else if (in.accept("CHECKPOINT")) {
      in.acceptAny("SYNC", "DEFRAG");
      return new Control.Checkpoint(pos);
    } else if (in.accept("BACKUP")) {
      in.expect("TO");
      return new Control.Backup(pos, file());
    } else if (in.accept("SHUTDOWN")) {
      return new Control.Shutdown(
          pos, !in.acceptAny("COMPACT", "DEFRAG") && in.accept("IMMEDIATELY"));
    } else if (in.accept("RUNSCRIPT")) {
      in.expect("FROM");
      SqlNode file = file();
      // The file's first bytes tell how it is packed.
      if (in.accept("COMPRESSION") && !in.acceptAny("ZIP", "GZIP", "DEFLATE")) {
        throw TokenCursor.unsupported("COMPRESSION " + in.word(), in.nextPos());
      }
      Control script = new Control.RunScript(pos, file, charset());
      if (in.atAny("QUIRKS_MODE", "VARIABLE_BINARY", "FROM_1X")) {
        throw TokenCursor.unsupported("RUNSCRIPT with " + in.word(), in.nextPos());
      }
      return script;
    } else if (in.accept("SCRIPT")) {
      return script();
    } else if (in.accept("ANALYZE")) {
      SqlIdentifier table = in.accept("TABLE") ? qualifiedName() : null;
      if (in.accept("SAMPLE_SIZE")) {
        wholeNumber();
      }
      return new Control.Analyze(pos, table);
    }
    return in.accept("EXPLAIN") ? explain() : transaction();
  }

  private @Nullable Control transaction() {
    in.refuse("A block outside a routine", "BEGIN", "ATOMIC");
    if (in.accept("BEGIN") || in.accept("START", "TRANSACTION")) {
      in.acceptAny("WORK", "TRANSACTION");
      return new Control.Begin(pos, modes());
    } else if (in.accept("COMMIT")) {
      in.refuse("Two-phase commit", "TRANSACTION");
      in.accept("WORK");
      return new Control.Commit(pos);
    } else if (in.accept("ROLLBACK")) {
      in.refuse("Two-phase commit", "TRANSACTION");
      in.accept("WORK");
      return new Control.Rollback(pos, in.accept("TO") ? savepoint() : null);
    } else if (in.accept("SAVEPOINT")) {
      return new Control.Savepoint(pos, name().getSimple());
    }
    return in.accept("RELEASE") ? new Control.Release(pos, savepoint()) : null;
  }

  private String savepoint() {
    in.accept("SAVEPOINT");
    return name().getSimple();
  }

  private Control.Modes modes() {
    Control.Isolation isolation = null;
    Boolean readOnly = null;
    while (!in.atEnd()) {
      if (isolation != null || readOnly != null) {
        in.accept(",");
      }
      if (in.accept("ISOLATION", "LEVEL")) {
        isolation = in.acceptConstant(Control.Isolation.values());
        if (isolation == null) {
          throw in.unexpected("an isolation level");
        }
      } else if (in.accept("READ", "ONLY") || in.accept("READ", "WRITE")) {
        readOnly = in.getToken(0).word.equals("ONLY");
      } else {
        throw in.unexpected("ISOLATION LEVEL, READ ONLY or READ WRITE");
      }
    }
    return new Control.Modes(isolation, readOnly);
  }

  private Control show() {
    if (in.accept("TRANSACTION", "ISOLATION", "LEVEL")) {
      return new Control.Show(pos, "TRANSACTION_ISOLATION", List.of());
    } else if (in.accept("TIME", "ZONE")) {
      return new Control.Show(pos, "TIMEZONE", List.of());
    }
    String subject = in.accept("ALL") ? "ALL" : Letters.upper(name().getSimple());
    List<String> of = new ArrayList<>();
    if (subject.equals("COLUMNS")) {
      in.expect("FROM");
      of.addAll(qualifiedName().names);
    }
    if ((subject.equals("COLUMNS") || subject.equals("TABLES")) && in.accept("FROM")) {
      of.add(Math.max(0, of.size() - 1), name().getSimple());
    }
    if (!in.atEnd()) {
      throw TokenCursor.unsupported("SHOW " + subject + " " + in.word(), pos);
    }
    return new Control.Show(pos, subject, of);
  }

  private Control setVariable() {
    String name = in.variableName();
    if (!in.acceptAny("=", "TO", ":=")) {
      in.accept(":", "=");
    }
    return new Control.SetVariable(pos, name, valueQuery());
  }

  /** Reads an expression, and gives a query of its value. */
  private String valueQuery() {
    int start = in.getToken(1).start;
    expression();
    return "SELECT (" + in.textFrom(start) + ")";
  }

  private Control set() {
    if (in.accept("@")) {
      return setVariable();
    } else if (in.accept("SCHEMA_SEARCH_PATH") || in.accept("SEARCH_PATH")) {
      in.acceptAny("=", "TO");
      return new Control.SetSearchPath(
          pos, commaList(() -> in.atKind(GrammarConstants.STRING) ? string() : name().getSimple()));
    } else if (in.accept("AUTOCOMMIT")) {
      in.acceptAny("=", "TO");
      return new Control.SetAutoCommit(pos, onOrOff());
    } else if (in.accept("SCHEMA")) {
      in.acceptAny("=", "TO");
      String schema = in.atKind(GrammarConstants.STRING) ? string() : name().getSimple();
      in.refuse("An expression in SET SCHEMA", "||");
      in.refuse("An expression in SET SCHEMA", "(");
      return new Control.SetSchema(pos, schema);
    } else if (in.accept("SESSION", "CHARACTERISTICS")) {
      in.expect("AS", "TRANSACTION");
      return new Control.SetTransaction(pos, true, modes());
    } else if (in.accept("TRANSACTION") || in.accept("LOCAL", "TRANSACTION")) {
      return new Control.SetTransaction(pos, false, modes());
    }
    String name = in.accept("TIME", "ZONE") ? "TIME ZONE" : name().getSimple();
    in.acceptAny("=", "TO");
    StringJoiner value = new StringJoiner(" ");
    if (name.equals("NON_KEYWORDS") && in.atEnd()) {
      return new Control.SetOption(pos, name, "");
    } else if (name.equals("SALT")) {
      throw TokenCursor.unsupported("SET SALT", pos);
    } else if (name.equals("TIME ZONE") && in.accept("INTERVAL")) {
      return new Control.SetOption(pos, name, offset());
    }
    do {
      if (in.atEnd()) {
        throw in.unexpected("a value");
      } else if (in.atKind(GrammarConstants.PARAMETER)) {
        throw TokenCursor.unsupported("A parameter in SET", in.nextPos());
      }
      value.add(in.at("-") ? Long.toString(wholeNumber()) : in.getNextToken().image);
    } while (!in.atEnd());
    return new Control.SetOption(pos, name, value.toString());
  }

  /** An interval of hours and minutes as an offset, from after the word INTERVAL. */
  private String offset() {
    boolean negated = !in.accept("+") && in.accept("-");
    String amount = string().strip();
    in.expect("HOUR");
    in.accept("TO", "MINUTE");
    return (negated == amount.startsWith("-") ? "+" : "-") + amount.replaceFirst("^[+-]", "");
  }

  private boolean onOrOff() {
    boolean on =
        switch (in.getToken(1).image) {
          case "ON", "TRUE", "1" -> true;
          case "OFF", "FALSE", "0" -> false;
          default -> throw in.unexpected("ON or OFF");
        };
    in.getNextToken();
    return on;
  }

  private SqlNode file() {
    if (!in.atKind(GrammarConstants.STRING) && !in.atKind(GrammarConstants.PARAMETER)) {
      throw in.unexpected("a file's name in single quotes");
    }
    return in.Primary();
  }

  private @Nullable String charset() {
    in.refuse("A compressed script", "COMPRESSION");
    in.refuse("An encrypted script", "CIPHER");
    return stringAfter("CHARSET");
  }

  private Control script() {
    boolean data = true;
    boolean drop = false;
    boolean passwords = true;
    while (in.acceptAny(
        "NODATA", "DROP", "SIMPLE", "COLUMNS", "NOPASSWORDS", "NOSETTINGS", "NOVERSION")) {
      data &= !in.getToken(0).word.equals("NODATA");
      passwords &= !in.getToken(0).word.equals("NOPASSWORDS");
      drop |= in.getToken(0).word.equals("DROP");
    }
    if (in.accept("BLOCKSIZE")) {
      wholeNumber();
    }
    Control script =
        new Control.Script(pos, data, drop, passwords, in.accept("TO") ? file() : null, charset());
    in.refuse("A script of some tables only", "TABLE");
    in.refuse("A script of some schemas only", "SCHEMA");
    return script;
  }

  private Control explain() {
    if (in.acceptAny("PROCEDURE", "FUNCTION")) {
      return new Control.ExplainProcedure(pos, qualifiedName());
    }
    boolean analyze = in.accept("ANALYZE");
    if (!analyze && in.accept("PLAN")) {
      in.accept("FOR");
    }
    Dml statement = new DmlReader(in).statement();
    if (statement == null) {
      throw in.unexpected("a query, a write, a call or PROCEDURE");
    }
    return new Control.Explain(pos, analyze, statement);
  }
}
