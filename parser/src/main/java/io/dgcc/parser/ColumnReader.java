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
final class ColumnReader extends DdlClauses {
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
  private boolean visible = true;
  private @Nullable String collation;

  /** The column's inline constraints are added to {@code constraints}. */
  ColumnReader(DdlClauses outer, SqlIdentifier name, List<Constraint> constraints) {
    super(outer);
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

    boolean more = true;
    while (more) {
      impliesKey |= in.at("IDENTITY");
      more = valueClause() || constraint();
    }
    if (impliesKey) {
      constraints.add(
          new Constraint.PrimaryKey(
              name.getParserPosition(),
              null,
              null,
              List.of(new Constraint.KeyColumn(name, false, null)),
              true));
    }
    return new ColumnDefinition(
        name,
        type,
        nullable,
        defaultValue,
        defaultOnNull,
        onUpdate,
        computed,
        identity,
        comment,
        visible,
        collation);
  }

  private void columnType() {
    String integer =
        switch (in.word()) {
          case "SMALLSERIAL", "SERIAL2" -> "SMALLINT";
          case "SERIAL", "SERIAL4" -> "INTEGER";
          case "IDENTITY", "BIGSERIAL", "SERIAL8" -> "BIGINT";
          default -> null;
        };
    if (integer != null) {
      type = TypeName.of(in.getNextToken().pos(), integer);
      shortIdentity(false);
    } else {
      type = type();
    }
  }

  private boolean valueClause() {
    if (in.accept("DEFAULT", "ON", "NULL") || in.accept("NULL_TO_DEFAULT")) {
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
    } else if (in.at("COMMENT")) {
      comment = commentClause();
    } else if (in.accept("SELECTIVITY")) {
      wholeNumber();
    } else if (in.atAny("VISIBLE", "INVISIBLE")) {
      visible = in.getNextToken().word.equals("VISIBLE");
    } else if (in.accept("COLLATE")) {
      collation = optionValue();
    } else if (in.accept("CHARACTER", "SET") || in.accept("CHARSET")) {
      optionValue();
    } else {
      in.refuse("ZEROFILL", "ZEROFILL");
      in.refuse("A column that owns a SEQUENCE", "SEQUENCE");
      return false;
    }
    return true;
  }

  /** IDENTITY after a type is HSQLDB's alone, so it means what it does there. */
  private void shortIdentity(boolean asInHsqldb) {
    defaultOnNull |= asInHsqldb;
    identity =
        new ColumnDefinition.Identity(
            false, asInHsqldb, new SequenceOptionsReader(this).startAndIncrement());
  }

  /** The value is stored either way. */
  private void computed() {
    computed = new ConstraintReader(this).withoutParentheses();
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
    SequenceOptions options = new SequenceOptionsReader(this).inParentheses();
    identity = new ColumnDefinition.Identity(always, in.accept("FOLLOW", "INSERTS"), options);
  }

  private boolean constraint() {
    SqlParserPos pos = in.nextPos();
    ConstraintReader reader = new ConstraintReader(this);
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
