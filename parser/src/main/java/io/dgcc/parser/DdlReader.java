package io.dgcc.parser;

import io.dgcc.parser.ast.ColumnDefinition;
import io.dgcc.parser.ast.Constraint;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Ddl.ObjectKind;
import io.dgcc.parser.ast.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads the statements that change the schema. */
final class DdlReader extends Clauses {
  private static final Set<String> UNSUPPORTED_OBJECTS =
      Set.of(
          "AGGREGATE",
          "ALIAS",
          "CONSTANT",
          "DATABASE",
          "DOMAIN",
          "LINKED",
          "MATERIALIZED",
          "ROLE",
          "SPATIAL",
          "SPECIFIC",
          "SYNONYM",
          "TYPE",
          "USER");

  private final SqlParserPos pos;

  DdlReader(Grammar in) {
    super(in);
    this.pos = in.nextPos();
  }

  /** Reads the statement if it is one of these. */
  @Nullable Ddl statement() {
    int start = in.getToken(1).start;
    if (in.accept("CREATE")) {
      return create(start);
    } else if (in.accept("ALTER")) {
      return alter();
    } else if (in.accept("DROP")) {
      return drop();
    } else if (in.accept("TRUNCATE")) {
      in.accept("TABLE");
      SqlIdentifier table = qualifiedName();
      return new Ddl.Truncate(
          pos, table, !in.accept("CONTINUE", "IDENTITY") && in.accept("RESTART", "IDENTITY"));
    } else if (in.accept("COMMENT", "ON")) {
      ObjectKind kind = kind("COMMENT ON", ObjectKind.values());
      SqlIdentifier name = qualifiedName();
      in.expect("IS");
      return new Ddl.Comment(pos, kind, name, in.accept("NULL") ? null : string());
    }
    return in.at("SET") ? setDialect() : null;
  }

  private @Nullable Ddl setDialect() {
    Ddl.DialectSetting setting =
        in.accept("SET", "FOREIGN_KEY_CHECKS") ? Ddl.DialectSetting.REFERENTIAL_INTEGRITY : null;
    for (Ddl.DialectSetting each : Ddl.DialectSetting.values()) {
      if (setting == null && in.accept("SET", each.name())) {
        setting = each;
      }
    }
    if (setting == null) {
      return null;
    }
    in.acceptAny("=", "TO");
    if (in.atEnd()) {
      throw in.unexpected("a value");
    } else if (in.atKind(GrammarConstants.PARAMETER)) {
      throw TokenCursor.unsupported("A parameter in SET", in.nextPos());
    }
    return new Ddl.SetDialect(pos, setting, in.getNextToken().image);
  }

  private ObjectKind kind(String verb, ObjectKind... allowed) {
    ObjectKind kind = in.acceptConstant(allowed);
    if (kind != null) {
      return kind;
    } else if (UNSUPPORTED_OBJECTS.contains(in.word())
        || in.atAny("PROCEDURE", "FUNCTION", "ROUTINE", "TRIGGER")) {
      throw TokenCursor.unsupported(verb + " " + in.word(), pos);
    }
    throw in.unexpected("TABLE or another kind of object");
  }

  private Ddl create(int start) {
    boolean orReplace = in.accept("OR", "REPLACE");
    in.accept("FORCE");
    in.acceptAny("MEMORY", "CACHED");
    if (in.atAny("LOCAL", "GLOBAL", "TEMP", "TEMPORARY")) {
      throw TokenCursor.unsupported("A temporary table", pos);
    }
    in.refuse("CREATE RECURSIVE VIEW", "RECURSIVE");
    in.refuse("CREATE TEXT TABLE", "TEXT");
    boolean unique = in.accept("UNIQUE");
    if (unique) {
      new ConstraintReader(in).nullsDistinct();
    }
    ObjectKind kind;
    if (in.accept("HASH") || unique) {
      kind = kind("CREATE", ObjectKind.INDEX);
    } else if (orReplace) {
      kind =
          kind(
              "CREATE",
              ObjectKind.VIEW,
              ObjectKind.PROCEDURE,
              ObjectKind.FUNCTION,
              ObjectKind.TRIGGER);
    } else {
      kind =
          kind(
              "CREATE",
              ObjectKind.TABLE,
              ObjectKind.INDEX,
              ObjectKind.VIEW,
              ObjectKind.SEQUENCE,
              ObjectKind.SCHEMA,
              ObjectKind.PROCEDURE,
              ObjectKind.FUNCTION,
              ObjectKind.TRIGGER);
    }
    boolean ifNotExists = ifNotExists();
    return switch (kind) {
      case TABLE -> table(ifNotExists);
      case INDEX -> index(ifNotExists, unique);
      case VIEW -> view(orReplace, ifNotExists);
      case SEQUENCE ->
          new Ddl.CreateSequence(
              pos, ifNotExists, qualifiedName(), new SequenceOptionsReader(in).all());
      case SCHEMA -> schema(ifNotExists);
      case TRIGGER ->
          new Ddl.CreateTrigger(
              pos, orReplace, ifNotExists, new TriggerReader(in).trigger(), in.textFrom(start));
      default ->
          new Ddl.CreateRoutine(
              pos,
              orReplace,
              ifNotExists,
              new RoutineReader(in).routine(kind == ObjectKind.FUNCTION),
              in.textFrom(start));
    };
  }

  private Ddl table(boolean ifNotExists) {
    SqlIdentifier name = qualifiedName();
    String comment = stringAfter("COMMENT");
    List<ColumnDefinition> columns = new ArrayList<>();
    List<Constraint> constraints = new ArrayList<>();
    if (!in.at("AS") && !in.accept("(", ")")) {
      tableElements(columns, constraints, true);
    }
    in.accept("NOT", "PERSISTENT");
    if (in.accept("AS")) {
      SqlNode query = query();
      boolean withData = in.accept("WITH", "DATA") || !in.accept("WITH", "NO", "DATA");
      return new Ddl.CreateTable(
          pos, ifNotExists, name, columns, constraints, query, withData, comment);
    }
    for (ColumnDefinition column : columns) {
      if (column.type() == null && column.computed() == null) {
        throw TokenCursor.invalid(
            "column " + TokenCursor.excerpt(column.name().getSimple()) + " needs a type",
            column.name().getParserPosition());
      }
    }
    return new Ddl.CreateTable(pos, ifNotExists, name, columns, constraints, null, true, comment);
  }

  /** Reads columns and constraints in parentheses into the two lists. */
  void tableElements(
      List<ColumnDefinition> columns, List<Constraint> constraints, boolean typesOptional) {
    ConstraintReader reader = new ConstraintReader(in);
    in.expect("(");
    in.refuse("CREATE TABLE with LIKE", "LIKE");
    do {
      if (reader.atTableConstraint()) {
        constraints.add(reader.tableConstraint());
      } else {
        columns.add(new ColumnReader(in, name(), constraints).definition(typesOptional));
      }
    } while (in.accept(","));
    if (!in.accept(")")) {
      throw in.unexpected("a comma or )");
    }
  }

  private Ddl index(boolean ifNotExists, boolean unique) {
    SqlIdentifier name = in.at("ON") ? null : qualifiedName();
    in.expect("ON");
    SqlIdentifier table = qualifiedName();
    List<Constraint.KeyColumn> columns = new ConstraintReader(in).keyColumns();
    in.refuse("An index with INCLUDE", "INCLUDE");
    in.refuse("A partial index", "WHERE");
    return new Ddl.CreateIndex(pos, ifNotExists, name, unique, table, columns);
  }

  private Ddl view(boolean orReplace, boolean ifNotExists) {
    SqlIdentifier name = qualifiedName();
    String comment = stringAfter("COMMENT");
    List<SqlIdentifier> columns = in.at("(") ? namesInParentheses() : List.of();
    in.expect("AS");
    Source query = source(true);
    in.refuse("WITH CHECK OPTION", "WITH");
    return new Ddl.CreateView(pos, orReplace, ifNotExists, name, columns, query, comment);
  }

  /** There are no users, so an owner is read and dropped. */
  private Ddl schema(boolean ifNotExists) {
    in.accept("AUTHORIZATION");
    SqlIdentifier name = name();
    if (in.accept("AUTHORIZATION")) {
      name();
    }
    return new Ddl.CreateSchema(pos, ifNotExists, name);
  }

  private Ddl alter() {
    ObjectKind kind =
        kind(
            "ALTER",
            ObjectKind.TABLE,
            ObjectKind.SEQUENCE,
            ObjectKind.INDEX,
            ObjectKind.VIEW,
            ObjectKind.SCHEMA);
    boolean ifExists = ifExists();
    SqlIdentifier name = qualifiedName();
    if (kind == ObjectKind.TABLE) {
      return new Ddl.AlterTable(pos, ifExists, name, new AlterTableReader(in).alteration());
    } else if (kind == ObjectKind.SEQUENCE) {
      return new Ddl.AlterSequence(pos, ifExists, name, new SequenceOptionsReader(in).all());
    }
    in.refuse("ALTER VIEW RECOMPILE", "RECOMPILE");
    in.expect("RENAME", "TO");
    return new Ddl.Rename(pos, kind, ifExists, name, qualifiedName());
  }

  private Ddl drop() {
    if (in.accept("ALL", "OBJECTS")) {
      in.refuse("DELETE FILES", "DELETE", "FILES");
      return new Ddl.DropAllObjects(pos);
    }
    // Tools that take this for H2 know every routine as an alias, and drop them in any order.
    boolean alias = in.accept("ALIAS");
    ObjectKind kind =
        alias
            ? ObjectKind.ROUTINE
            : kind(
                "DROP",
                ObjectKind.TABLE,
                ObjectKind.VIEW,
                ObjectKind.INDEX,
                ObjectKind.SEQUENCE,
                ObjectKind.SCHEMA,
                ObjectKind.PROCEDURE,
                ObjectKind.FUNCTION,
                ObjectKind.ROUTINE,
                ObjectKind.TRIGGER);
    boolean ifExists = ifExists();
    List<SqlIdentifier> names =
        kind == ObjectKind.TABLE ? commaList(this::qualifiedName) : List.of(qualifiedName());
    if ((kind == ObjectKind.INDEX || kind == ObjectKind.TRIGGER) && in.accept("ON")) {
      qualifiedName();
    }
    in.refuse("A routine's signature in DROP", "(");
    return new Ddl.Drop(
        pos, kind, ifExists() || ifExists, names, alias ? Ddl.Behavior.CASCADE : behavior());
  }
}
