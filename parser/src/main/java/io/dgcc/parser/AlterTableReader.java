package io.dgcc.parser;

import io.dgcc.parser.ast.Alteration;
import io.dgcc.parser.ast.ColumnDefinition;
import io.dgcc.parser.ast.Constraint;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** Reads what follows {@code ALTER TABLE name}. */
final class AlterTableReader extends Clauses {
  AlterTableReader(Grammar in) {
    super(in);
  }

  Alteration alteration() {
    if (in.accept("ADD")) {
      return add();
    } else if (in.accept("DROP")) {
      return drop();
    } else if (in.accept("RENAME")) {
      return rename();
    } else if (in.acceptAny("ALTER", "MODIFY")) {
      in.accept("COLUMN");
      boolean parenthesized = in.accept("(");
      boolean ifExists = ifExists();
      SqlIdentifier column = name();
      Alteration alteration = new Alteration.AlterColumn(ifExists, column, change(column));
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
    in.refuse("ALTER TABLE CHANGE", "CHANGE");
    throw in.unexpected("ADD, ALTER, DROP or RENAME");
  }

  private Alteration add() {
    List<ColumnDefinition> columns = new ArrayList<>();
    List<Constraint> constraints = new ArrayList<>();
    ConstraintReader reader = new ConstraintReader(in);
    if (reader.atTableConstraint()) {
      boolean ifNotExists = in.at("CONSTRAINT", "IF", "NOT", "EXISTS");
      constraints.add(reader.tableConstraint());
      in.accept("CHECK");
      return new Alteration.Add(ifNotExists, columns, constraints, null);
    }
    in.accept("COLUMN");
    boolean ifNotExists = ifNotExists();
    if (in.at("(")) {
      new DdlReader(in).tableElements(columns, constraints, false);
    } else {
      columns.add(new ColumnReader(in, name(), constraints).definition(false));
    }
    in.refuse("ADD COLUMN with USING", "USING");
    return new Alteration.Add(ifNotExists, columns, constraints, placement());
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
    in.accept("COLUMN");
    return new Alteration.DropColumns(
        ifExists(), in.at("(") ? namesInParentheses() : commaList(this::name), behavior());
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

  private Alteration.ColumnChange change(SqlIdentifier column) {
    if (in.accept("RENAME", "TO")) {
      return new Alteration.Rename(name());
    } else if (in.accept("SET", "DATA", "TYPE") || in.accept("TYPE")) {
      return new Alteration.SetType(type(), in.accept("USING") ? expressionSource() : null);
    } else if (in.accept("SET", "NOT", "NULL") || in.accept("NOT", "NULL")) {
      return new Alteration.SetNullable(false);
    } else if (in.accept("DROP", "NOT", "NULL") || in.accept("SET", "NULL") || in.accept("NULL")) {
      return new Alteration.SetNullable(true);
    } else if (in.accept("SET", "DEFAULT")) {
      in.refuse("SET DEFAULT ON NULL", "ON");
      return new Alteration.SetDefault(expressionSource());
    } else if (in.accept("DROP", "DEFAULT")) {
      return new Alteration.SetDefault(null);
    } else if (in.accept("SET", "ON", "UPDATE")) {
      return new Alteration.SetOnUpdate(expressionSource());
    } else if (in.accept("DROP", "ON", "UPDATE")) {
      return new Alteration.SetOnUpdate(null);
    } else if (in.accept("DROP", "IDENTITY")) {
      return new Alteration.DropIdentity();
    } else if (in.atAny("SET", "RESTART")) {
      in.refuse("SET INVISIBLE", "SET", "INVISIBLE");
      in.refuse("SET VISIBLE", "SET", "VISIBLE");
      return identity();
    }
    in.refuse("DROP EXPRESSION", "DROP", "EXPRESSION");
    in.refuse("SELECTIVITY", "SELECTIVITY");
    List<Constraint> constraints = new ArrayList<>();
    ColumnDefinition definition = new ColumnReader(in, column, constraints).definition(false);
    in.refuse("USING without SET DATA TYPE", "USING");
    return new Alteration.Redefine(definition, constraints);
  }

  private Alteration.ColumnChange identity() {
    SequenceOptionsReader options = new SequenceOptionsReader(in);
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
