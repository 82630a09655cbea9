package io.dgcc.parser;

import io.dgcc.parser.ast.Alteration;
import io.dgcc.parser.ast.ColumnDefinition;
import io.dgcc.parser.ast.Constraint;
import io.dgcc.parser.ast.Ddl;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Reads what follows {@code CREATE DOMAIN} and {@code ALTER DOMAIN}, or the same with {@code TYPE}.
 */
final class DomainReader extends DdlClauses {
  private final SqlParserPos pos;
  private final SqlIdentifier value;

  DomainReader(DdlClauses outer, SqlParserPos pos) {
    super(outer);
    this.pos = pos;
    this.value = new SqlIdentifier("VALUE", pos);
  }

  Ddl create(boolean ifNotExists) {
    SqlIdentifier name = qualifiedName();
    in.accept("AS");
    in.refuse("A composite type", "(");
    List<Constraint> checks = new ArrayList<>();
    ColumnDefinition column = new ColumnReader(this, value, checks).definition(false);
    in.accept("FINAL");
    if (column.nullable() != null
        || column.identity() != null
        || column.computed() != null
        || column.defaultOnNull()
        || !column.visible()
        || !checks.stream().allMatch(Constraint.Check.class::isInstance)) {
      throw TokenCursor.unsupported(
          "A domain with more than a type, DEFAULT, ON UPDATE and checks", pos);
    }
    return new Ddl.CreateDomain(pos, ifNotExists, name, column, checks);
  }

  Ddl alter(boolean ifExists, SqlIdentifier name) {
    if (!in.accept("ADD", "VALUE")) {
      return new Ddl.AlterDomain(pos, ifExists, name, alteration());
    }
    boolean ifNotExists = ifNotExists();
    String label = string();
    boolean after = in.at("AFTER");
    return new Ddl.AddLabel(
        pos, name, ifNotExists, label, after, in.acceptAny("BEFORE", "AFTER") ? string() : null);
  }

  private Alteration alteration() {
    AlterTableReader reader = new AlterTableReader(this);
    if (in.at("ADD", "CHECK")
        || in.at("ADD", "CONSTRAINT")
        || in.at("DROP", "CONSTRAINT")
        || in.at("RENAME", "TO")
        || in.at("RENAME", "CONSTRAINT")) {
      return reader.action();
    }
    in.refuse("NOT NULL on a domain", "SET", "NOT");
    in.refuse("NOT NULL on a domain", "DROP", "NOT");
    in.refuse("RENAME VALUE", "RENAME", "VALUE");
    SqlParserPos start = in.nextPos();
    if (!in.atAny("SET", "DROP")) {
      throw in.unexpected("ADD, DROP, RENAME or SET");
    }
    Alteration.ColumnChange change = reader.change(value, false);
    if (!(change instanceof Alteration.SetDefault || change instanceof Alteration.SetOnUpdate)) {
      throw TokenCursor.invalid(
          "a domain can set or drop only its DEFAULT and its ON UPDATE", start);
    }
    return new Alteration.AlterColumn(false, value, change);
  }
}
