package io.dgcc.parser;

import io.dgcc.parser.ast.Constraint;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Ddl.ObjectKind;
import io.dgcc.parser.ast.Source;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads the statements that change the schema. */
final class DdlReader extends DdlClauses {
  private static final Set<String> UNSUPPORTED_OBJECTS =
      Set.of(
          "AGGREGATE",
          "ALIAS",
          "DATABASE",
          "EXTENSION",
          "LINKED",
          "MATERIALIZED",
          "ROLE",
          "SPATIAL",
          "SPECIFIC",
          "USER");

  private final SqlParserPos pos;

  DdlReader(Grammar in) {
    super(in);
    this.pos = in.nextPos();
  }

  /** Reads the statement if it is one of these. */
  @Nullable Ddl statement() {
    Ddl statement = asWritten();
    return statement == null || operands.isEmpty()
        ? statement
        : new Ddl.Unevaluated(pos, statement, operands);
  }

  private @Nullable Ddl asWritten() {
    int start = in.getToken(1).start;
    if (in.accept("CREATE")) {
      return create(start);
    } else if (in.accept("ALTER")) {
      return alter();
    } else if (in.accept("DROP")) {
      return drop();
    } else if (in.accept("TRUNCATE")) {
      return truncate();
    } else if (in.accept("COMMENT", "ON")) {

      ObjectKind kind = kind("COMMENT ON", ObjectKind.values());
      SqlIdentifier name = qualifiedName();
      in.expect("IS");
      return new Ddl.Comment(pos, kind, name, remark());
    }
    return in.at("SET") ? setDialect() : null;
  }

  private Ddl truncate() {
    in.accept("TABLE");
    List<SqlIdentifier> tables = commaList(this::qualifiedName);
    Boolean restart = null;
    if (in.atAny("CONTINUE", "RESTART")) {
      restart = in.getNextToken().word.equals("RESTART");
      in.expect("IDENTITY");
    }
    return new Ddl.Truncate(pos, tables, restart, behavior());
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
    } else if (List.of(allowed).contains(ObjectKind.DOMAIN) && in.acceptAny("TYPE", "DATATYPE")) {
      return ObjectKind.DOMAIN;
    } else if (UNSUPPORTED_OBJECTS.contains(in.word())
        || in.atAny("PROCEDURE", "FUNCTION", "ROUTINE", "TRIGGER")) {
      throw TokenCursor.unsupported(verb + " " + in.word(), pos);
    }
    throw in.unexpected("TABLE or another kind of object");
  }

  private Ddl create(int start) {
    boolean orReplace = in.accept("OR", "REPLACE");
    boolean force = in.accept("FORCE");
    in.acceptAny("MEMORY", "CACHED", "UNLOGGED");
    if (in.at("LOCAL", "TEMPORARY", "TABLE", "IF", "NOT", "EXISTS", "SYSTEM_LOB_STREAM")) {
      // The functions that read it are stored, so it is an ordinary table until H2's script drops
      // it.
      in.expect("LOCAL", "TEMPORARY");
    } else if (in.accept("ALIAS")) {
      return lobAlias();
    }
    if (in.atAny("LOCAL", "GLOBAL", "TEMP", "TEMPORARY")) {
      return temporaryTable();
    }
    in.refuse("CREATE RECURSIVE VIEW", "RECURSIVE");
    in.refuse("CREATE TEXT TABLE", "TEXT");
    Constraint.Nulls unique =
        in.accept("UNIQUE") ? new ConstraintReader(this).nullsDistinct() : null;
    ObjectKind kind;
    if (in.accept("HASH") || unique != null) {
      kind = kind("CREATE", ObjectKind.INDEX);
    } else if (orReplace) {
      kind =
          kind(
              "CREATE",
              ObjectKind.VIEW,
              ObjectKind.PROCEDURE,
              ObjectKind.FUNCTION,
              ObjectKind.TRIGGER,
              ObjectKind.SYNONYM);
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
              ObjectKind.TRIGGER,
              ObjectKind.DOMAIN,
              ObjectKind.CONSTANT,
              ObjectKind.SYNONYM);
    }
    if (kind == ObjectKind.INDEX && !in.at("CONCURRENTLY", "ON")) {
      in.accept("CONCURRENTLY");
    }
    boolean ifNotExists = ifNotExists();
    return switch (kind) {
      case TABLE -> new TableReader(this).table(pos, ifNotExists, null);
      case INDEX -> new TableReader(this).index(pos, ifNotExists, unique);
      case VIEW -> view(orReplace, force, ifNotExists);
      case DOMAIN -> new DomainReader(this, pos).create(ifNotExists);
      case CONSTANT ->
          new Ddl.CreateConstant(pos, ifNotExists, nameBefore("VALUE"), operand(Ddl.Wanted.ANY));
      case SYNONYM ->
          new Ddl.CreateSynonym(pos, orReplace, ifNotExists, nameBefore("FOR"), qualifiedName());
      case SEQUENCE ->
          new Ddl.CreateSequence(
              pos, ifNotExists, qualifiedName(), new SequenceOptionsReader(this).all());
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

  private Ddl temporaryTable() {
    boolean local = !in.accept("GLOBAL") && in.accept("LOCAL");
    if (!in.accept("TEMP")) {
      in.expect("TEMPORARY");
    }
    in.refuse("A temporary view", "VIEW");
    in.refuse("A temporary sequence", "SEQUENCE");
    kind("CREATE", ObjectKind.TABLE);
    return new TableReader(this).table(pos, ifNotExists(), local);
  }

  private SqlIdentifier nameBefore(String word) {
    SqlIdentifier name = qualifiedName();
    in.expect(word);
    return name;
  }

  private Ddl lobAlias() {
    ifNotExists();
    SqlIdentifier name = qualifiedName();
    String method = in.accept("FOR") ? in.getNextToken().image : "";
    return switch (method) {
      case "org.h2.command.dml.ScriptCommand.combineClob" ->
          new Ddl.CreateLobAlias(pos, name, false);
      case "org.h2.command.dml.ScriptCommand.combineBlob" ->
          new Ddl.CreateLobAlias(pos, name, true);
      default -> throw TokenCursor.unsupported("CREATE ALIAS", pos);
    };
  }

  private Ddl view(boolean orReplace, boolean force, boolean ifNotExists) {
    SqlIdentifier name = qualifiedName();
    String comment = commentClause();
    List<SqlIdentifier> columns = in.at("(") ? namesInParentheses() : List.of();
    in.expect("AS");
    Source query = source(true);
    in.refuse("WITH CHECK OPTION", "WITH");
    return new Ddl.CreateView(pos, orReplace, force, ifNotExists, name, columns, query, comment);
  }

  /** There are no users, so an owner is read and dropped. */
  private Ddl schema(boolean ifNotExists) {
    in.accept("AUTHORIZATION");
    SqlIdentifier name = name();
    if (in.accept("AUTHORIZATION")) {
      name();
    }
    in.refuse("Parameters for a table engine", "WITH");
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
            ObjectKind.SCHEMA,
            ObjectKind.DOMAIN);
    boolean ifExists = ifExists();
    AlterTableReader table = new AlterTableReader(this);
    if (kind == ObjectKind.TABLE) {
      table.skipOnly();
    }
    SqlIdentifier name = qualifiedName();
    if (kind == ObjectKind.TABLE) {
      return new Ddl.AlterTable(pos, ifExists, name, table.alteration());
    } else if (kind == ObjectKind.DOMAIN) {
      return new DomainReader(this, pos).alter(ifExists, name);
    } else if (kind == ObjectKind.VIEW && in.accept("RECOMPILE")) {
      return new Ddl.RecompileView(pos, ifExists, name);
    } else if (kind == ObjectKind.SEQUENCE && !in.atAny("RENAME", "OWNER")) {
      return new Ddl.AlterSequence(pos, ifExists, name, new SequenceOptionsReader(this).all());
    }
    in.refuse("OWNER TO", "OWNER");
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
            ? ObjectKind.ALIAS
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
                ObjectKind.TRIGGER,
                ObjectKind.DOMAIN,
                ObjectKind.CONSTANT,
                ObjectKind.SYNONYM);
    boolean ifExists = ifExists();
    List<SqlIdentifier> names = commaList(this::qualifiedName);
    if ((kind == ObjectKind.INDEX || kind == ObjectKind.TRIGGER) && in.accept("ON")) {
      qualifiedName();
    }
    in.refuse("A routine's signature in DROP", "(");
    return new Ddl.Drop(
        pos, kind, ifExists() || ifExists, names, alias ? Ddl.Behavior.CASCADE : behavior());
  }
}
