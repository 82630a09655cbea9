package io.dgcc.parser;

import io.dgcc.parser.ast.ColumnDefinition;
import io.dgcc.parser.ast.Constraint;
import io.dgcc.parser.ast.SequenceOptions;
import io.dgcc.parser.ast.Source;
import io.dgcc.parser.ast.TypeName;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads one column's definition, whose clauses may come in any order. */
final class ColumnReader extends Clauses {
  private final SqlIdentifier name;
  private final List<Constraint> constraints;
  private @Nullable TypeName type;
  private @Nullable Boolean nullable;
  private @Nullable Source defaultValue;
  private boolean defaultOnNull;
  private @Nullable Source onUpdate;
  private @Nullable Source computed;
  private ColumnDefinition.@Nullable Identity identity;
  private @Nullable String comment;

  /** The column's inline constraints are added to {@code constraints}. */
  ColumnReader(Grammar in, SqlIdentifier name, List<Constraint> constraints) {
    super(in);
    this.name = name;
    this.constraints = constraints;
  }

  /** Reads what follows the name; with {@code typeOptional} that may be nothing. */
  ColumnDefinition definition(boolean typeOptional) {
    boolean impliesKey = in.at("IDENTITY");
    if (!(typeOptional && in.atAny(",", ")"))
        && !in.at("AS")
        && !in.at("GENERATED", "ALWAYS", "AS", "(")) {
      columnType();
    }
    int before = constraints.size();
    boolean more = true;
    while (more) {
      impliesKey |= in.at("IDENTITY");
      more = valueClause() || constraint();
    }
    if (impliesKey
        && constraints.subList(before, constraints.size()).stream()
            .noneMatch(Constraint.PrimaryKey.class::isInstance)) {
      constraints.add(
          new Constraint.PrimaryKey(
              name.getParserPosition(),
              null,
              List.of(new Constraint.KeyColumn(name, false, null))));
    }
    return new ColumnDefinition(
        name, type, nullable, defaultValue, defaultOnNull, onUpdate, computed, identity, comment);
  }

  private void columnType() {
    if (in.atAny("IDENTITY", "SERIAL", "BIGSERIAL")) {
      String integer = in.at("SERIAL") ? "INTEGER" : "BIGINT";
      type = TypeName.of(in.getNextToken().pos(), integer);
      shortIdentity(false);
    } else {
      type = type();
    }
  }

  private boolean valueClause() {
    if (in.accept("DEFAULT", "ON", "NULL")) {
      defaultOnNull = true;
    } else if (in.accept("DEFAULT")) {
      requireNoValueYet();
      defaultValue = expressionSource();
    } else if (in.accept("ON", "UPDATE")) {
      onUpdate = expressionSource();
    } else if (in.atAny("AUTO_INCREMENT", "IDENTITY")) {
      boolean asInHsqldb = in.getNextToken().word.equals("IDENTITY");
      requireNoValueYet();
      shortIdentity(asInHsqldb);
    } else if (in.accept("GENERATED")) {
      requireNoValueYet();
      generated();
    } else if (in.accept("AS")) {
      requireNoValueYet();
      computed();
    } else if (in.accept("COMMENT")) {
      in.accept("IS");
      comment = string();
    } else if (in.accept("SELECTIVITY")) {
      wholeNumber();
    } else {
      in.refuse("An INVISIBLE column", "INVISIBLE");
      in.refuse("COLLATE", "COLLATE");
      return in.accept("VISIBLE");
    }
    return true;
  }

  /** IDENTITY after a type is HSQLDB's alone, so it means what it does there. */
  private void shortIdentity(boolean asInHsqldb) {
    defaultOnNull |= asInHsqldb;
    identity =
        new ColumnDefinition.Identity(
            false, asInHsqldb, new SequenceOptionsReader(in).startAndIncrement());
  }

  /** The value is stored either way. */
  private void computed() {
    computed = new ConstraintReader(in).withoutParentheses();
    in.acceptAny("STORED", "VIRTUAL");
  }

  private void requireNoValueYet() {
    if (defaultValue != null || identity != null || computed != null) {
      throw TokenCursor.invalid(
          "a column can have only one of a default, an identity and a generated value",
          in.getPos());
    }
  }

  private void generated() {
    boolean always = in.accept("ALWAYS");
    if (!always) {
      in.expect("BY", "DEFAULT");
      defaultOnNull |= in.accept("ON", "NULL");
    }
    in.expect("AS");
    in.refuse("GENERATED AS SEQUENCE", "SEQUENCE");
    if (always && !in.at("IDENTITY")) {
      computed();
      return;
    }
    in.expect("IDENTITY");
    SequenceOptions options = SequenceOptions.NONE;
    if (in.accept("(")) {
      options = new SequenceOptionsReader(in).all();
      in.expect(")");
    }
    identity = new ColumnDefinition.Identity(always, in.accept("FOLLOW", "INSERTS"), options);
  }

  private boolean constraint() {
    SqlParserPos pos = in.nextPos();
    ConstraintReader reader = new ConstraintReader(in);
    SqlIdentifier constraintName = reader.constraintName();
    if (in.at("NULL") || in.at("NOT", "NULL")) {
      boolean allowed = !in.accept("NOT");
      if (nullable != null && nullable != allowed) {
        throw TokenCursor.invalid("a column cannot be both NULL and NOT NULL", pos);
      }
      in.expect("NULL");
      nullable = allowed;
      return true;
    }
    Constraint constraint = reader.body(pos, constraintName, name);
    if (constraint == null && constraintName != null) {
      throw in.unexpected("a constraint");
    }
    return constraint != null && constraints.add(constraint);
  }
}
