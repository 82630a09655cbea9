package io.dgcc.parser;

import io.dgcc.parser.ast.Alteration;
import io.dgcc.parser.ast.ColumnDefinition;
import io.dgcc.parser.ast.Constraint;
import io.dgcc.parser.ast.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** Reads what follows {@code ALTER TABLE name}. */
final class AlterTableReader extends DdlClauses {
  private static final Set<String> ACTIONS =
      Set.of("ADD", "DROP", "ALTER", "MODIFY", "CHANGE", "RENAME");

  AlterTableReader(DdlClauses outer) {
    super(outer);
  }

  /** Skips PostgreSQL's ONLY, unless that is the table's name. */
  void skipOnly() {
    if (in.at("ONLY")
        && in.isName(in.getToken(2))
        && !ACTIONS.contains(in.getToken(2).word)
        && !in.getToken(2).word.equals("SET")) {
      in.getNextToken();
    }
  }

  Alteration alteration() {
    List<Alteration> actions = commaList(this::action);
    return actions.size() == 1 ? actions.get(0) : new Alteration.Several(actions);
  }

  Alteration action() {
    if (in.accept("ADD")) {
      return add();
    } else if (in.accept("DROP")) {
      return drop();
    } else if (in.accept("RENAME")) {
      return rename();
    } else if (in.accept("CHANGE")) {
      return changeName();
    } else if (in.atAny("ALTER", "MODIFY")) {
      boolean modify = in.getNextToken().word.equals("MODIFY");
      in.accept("COLUMN");
      boolean parenthesized = in.accept("(");
      boolean ifExists = ifExists();
      SqlIdentifier column = name();
      Alteration alteration = new Alteration.AlterColumn(ifExists, column, change(column, modify));
      if (parenthesized) {
        in.expect(")");
      }
      return alteration;
    } else if (in.accept("SET", "REFERENTIAL_INTEGRITY")) {
      boolean enabled = !in.accept("FALSE");
      if (enabled) {
        in.expect("TRUE");
      }
      return new Alteration.ReferentialIntegrity(
          enabled, !in.accept("NOCHECK") && in.accept("CHECK"));
    }
    in.refuse("OWNER TO", "OWNER");
    in.refuse("SET SCHEMA of a table", "SET", "SCHEMA");
    in.refuse("COMMENT in ALTER TABLE (use COMMENT ON)", "COMMENT");
    TableOptionsReader options = new TableOptionsReader(this);
    if (!options.option()) {
      throw in.unexpected("ADD, ALTER, DROP or RENAME");
    }
    options.all();
    return options.autoIncrement == null
        ? new Alteration.Several(List.of())
        : new Alteration.RestartIdentity(options.autoIncrement);
  }

  /** MySQL's CHANGE. As in H2, it takes only the name from the new definition. */
  private Alteration changeName() {
    in.accept("COLUMN");
    SqlIdentifier column = name();
    SqlIdentifier name = name();
    new ColumnReader(this, name, new ArrayList<>()).definition(false);
    refusePlacement();
    return new Alteration.AlterColumn(false, column, new Alteration.Rename(name));
  }

  private void refusePlacement() {
    if (in.atAny("FIRST", "AFTER")) {
      throw TokenCursor.unsupported("Moving a column", in.nextPos());
    }
  }

  private Alteration add() {
    List<ColumnDefinition> columns = new ArrayList<>();
    List<Constraint> constraints = new ArrayList<>();
    ConstraintReader reader = new ConstraintReader(this);
    if (reader.atTableConstraint()) {
      boolean ifNotExists = in.at("CONSTRAINT", "IF", "NOT", "EXISTS");
      constraints.add(reader.tableConstraint());
      in.accept("CHECK");
      return new Alteration.Add(ifNotExists, columns, constraints, null, null);
    }
    in.accept("COLUMN");
    boolean ifNotExists = ifNotExists();
    if (in.at("(")) {
      new TableReader(this).elements(columns, constraints, false);
    } else {
      columns.add(new ColumnReader(this, name(), constraints).definition(false));
    }
    Source using = columns.size() == 1 && in.accept("USING") ? expressionSource() : null;
    return new Alteration.Add(ifNotExists, columns, constraints, using, placement());
  }

  private Alteration.@Nullable Placement placement() {
    if (in.atAny("BEFORE", "AFTER")) {
      return new Alteration.Placement(in.getNextToken().word.equals("AFTER"), name());
    }
    return in.accept("FIRST") ? new Alteration.Placement(false, null) : null;
  }

  private Alteration drop() {
    if (in.accept("PRIMARY", "KEY")) {
      return new Alteration.DropPrimaryKey();
    } else if (in.accept("CONSTRAINT") || in.accept("FOREIGN", "KEY")) {
      boolean ifExists = ifExists();
      SqlIdentifier name = qualifiedName();
      return new Alteration.DropConstraint(ifExists() || ifExists, name, behavior());
    }
    if (in.atAny("INDEX", "KEY") && goesOnAfter(1)) {
      in.getNextToken();
      return new Alteration.DropIndex(ifExists(), qualifiedName());
    }
    in.accept("COLUMN");
    return new Alteration.DropColumns(
        ifExists(), in.at("(") ? namesInParentheses() : droppedColumns(), behavior());
  }

  /** A comma is followed by another column, or by another action. */
  private List<SqlIdentifier> droppedColumns() {
    List<SqlIdentifier> columns = new ArrayList<>(List.of(name()));
    while (in.at(",") && !(ACTIONS.contains(in.getToken(2).word) && goesOnAfter(2))) {
      in.getNextToken();
      columns.add(name());
    }
    return columns;
  }

  /** Whether the token so far ahead is followed by more than may follow a dropped column's name. */
  private boolean goesOnAfter(int ahead) {
    Token next = in.getToken(ahead + 1);
    return next.kind != GrammarConstants.EOF
        && !Set.of(",", ";", "CASCADE", "RESTRICT").contains(next.word);
  }

  private Alteration rename() {
    if (in.accept("TO")) {
      return new Alteration.RenameTable(qualifiedName());
    } else if (in.accept("CONSTRAINT")) {
      SqlIdentifier name = qualifiedName();
      in.expect("TO");
      return new Alteration.RenameConstraint(name, name());
    }
    in.accept("COLUMN");
    SqlIdentifier column = name();
    in.expect("TO");
    return new Alteration.AlterColumn(false, column, new Alteration.Rename(name()));
  }

  Alteration.ColumnChange change(SqlIdentifier column, boolean modify) {
    if (in.accept("RENAME", "TO")) {
      return new Alteration.Rename(name());
    } else if (in.accept("SET", "DATA", "TYPE") || in.accept("TYPE")) {
      return new Alteration.SetType(type(), in.accept("USING") ? expressionSource() : null);
    } else if (in.accept("SET", "NOT", "NULL") || in.accept("NOT", "NULL")) {
      return new Alteration.SetNullable(false);
    } else if (in.accept("DROP", "NOT", "NULL") || in.accept("SET", "NULL") || in.accept("NULL")) {
      return new Alteration.SetNullable(true);
    } else if (in.accept("SET", "DEFAULT", "ON", "NULL")) {
      return new Alteration.SetDefaultOnNull(true);
    } else if (in.accept("DROP", "DEFAULT", "ON", "NULL")) {
      return new Alteration.SetDefaultOnNull(false);
    } else if (in.accept("SET", "DEFAULT")) {
      return new Alteration.SetDefault(expressionSource());
    } else if (in.accept("DROP", "DEFAULT")) {
      return new Alteration.SetDefault(null);
    } else if (in.accept("SET", "ON", "UPDATE")) {
      return new Alteration.SetOnUpdate(expressionSource());
    } else if (in.accept("DROP", "ON", "UPDATE")) {
      return new Alteration.SetOnUpdate(null);
    } else if (in.accept("DROP", "IDENTITY")) {
      return new Alteration.DropIdentity();
    } else if (in.accept("DROP", "EXPRESSION")) {
      return new Alteration.DropExpression();
    } else if (in.accept("SET", "VISIBLE") || in.accept("SET", "INVISIBLE")) {
      return new Alteration.SetVisible(in.getToken(0).word.equals("VISIBLE"));
    } else if (in.accept("SELECTIVITY")) {
      number();
      return new Alteration.Selectivity();
    } else if (in.accept("ADD", "GENERATED")) {
      return addedIdentity();
    } else if (in.atAny("SET", "RESTART")) {
      return identity();
    }
    List<Constraint> constraints = new ArrayList<>();
    ColumnDefinition definition = new ColumnReader(this, column, constraints).definition(false);
    refusePlacement();
    return new Alteration.Redefine(
        definition, constraints, in.accept("USING") ? expressionSource() : null, modify);
  }

  private Alteration.ColumnChange addedIdentity() {
    boolean always = in.accept("ALWAYS");
    if (!always) {
      in.expect("BY", "DEFAULT");
    }
    in.expect("AS", "IDENTITY");
    return new Alteration.AlterIdentity(always, new SequenceOptionsReader(this).inParentheses());
  }

  private Alteration.ColumnChange identity() {
    SequenceOptionsReader options = new SequenceOptionsReader(this);
    Boolean always = null;
    while (in.accept("SET") || in.at("RESTART")) {
      if (in.accept("GENERATED", "ALWAYS")) {
        always = true;
      } else if (in.accept("GENERATED", "BY", "DEFAULT")) {
        always = false;
      } else if (!options.option()) {
        throw in.unexpected("DEFAULT, NOT NULL, DATA TYPE or an option of an identity");
      }
    }
    return new Alteration.AlterIdentity(always, options.options());
  }
}
