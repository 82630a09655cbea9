package io.dgcc.parser;

import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.Dcl;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Statement;
import io.dgcc.parser.ast.TextLiteral;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Reads the statements about users, roles and privileges, as H2 and PostgreSQL spell them. */
final class DclReader extends Clauses {
  private static final Set<String> PRIVILEGES =
      Set.of("SELECT", "INSERT", "UPDATE", "DELETE", "EXECUTE", "USAGE", "CREATE");

  private final SqlParserPos pos;
  private @Nullable SqlNode password;
  private @Nullable String verifier;
  private @Nullable String comment;
  private @Nullable Boolean admin;
  private boolean logsIn;
  private boolean barred;

  DclReader(Grammar in) {
    super(in);
    this.pos = in.nextPos();
  }

  /** Reads the statement if it is one of these. */
  @Nullable Statement statement() {
    if (in.accept("CREATE", "USER") || in.accept("CREATE", "ROLE")) {
      return create(in.getToken(0).word.equals("ROLE"));
    } else if (in.accept("ALTER", "USER") || in.accept("ALTER", "ROLE")) {
      return alter(in.acceptAny("CURRENT_USER", "SESSION_USER") ? null : account());
    } else if (in.at("SET", "PASSWORD")) {
      return alter(null);
    } else if (in.accept("DROP", "USER") || in.accept("DROP", "ROLE")) {
      boolean role = in.getToken(0).word.equals("ROLE");
      return change(new Dcl.Drop(role, ifExists(), commaList(this::account)));
    } else if (in.accept("COMMENT", "ON", "USER") || in.accept("COMMENT", "ON", "ROLE")) {
      boolean role = in.getToken(0).word.equals("ROLE");
      String name = account();
      in.expect("IS");
      return change(new Dcl.Comment(role, name, in.accept("NULL") ? "" : text()));
    } else if (in.acceptAny("GRANT", "REVOKE")) {
      return change(grant(in.getToken(0).word.equals("GRANT")));
    }
    return null;
  }

  private Statement change(Dcl change) {
    return new Ddl.ChangeRights(pos, change);
  }

  private String account() {
    if (!in.atName()) {
      throw secret("the name of a user or a role");
    }
    return in.getNextToken().image;
  }

  private Statement create(boolean role) {
    boolean ifNotExists = ifNotExists();
    String name = account();
    Dcl.Traits traits = traits();
    return password != null
        ? withPassword(
            "CREATE USER " + (ifNotExists ? "IF NOT EXISTS " : "") + NameCase.quote(name), password)
        : change(
            new Dcl.Create(
                role && !logsIn && (verifier == null || barred) && !Boolean.TRUE.equals(admin),
                ifNotExists,
                name,
                traits));
  }

  private Statement alter(@Nullable String name) {
    if (name != null && in.accept("RENAME", "TO")) {
      return change(new Dcl.Rename(name, account()));
    }
    in.accept("SET");
    if (in.atEnd()) {
      throw secret("PASSWORD, ADMIN or RENAME TO");
    }
    Dcl.Traits traits = traits();
    if (name != null) {
      return password != null
          ? withPassword("ALTER USER " + NameCase.quote(name), password)
          : change(new Dcl.Alter(name, traits));
    } else if (password == null || admin != null || comment != null) {
      throw TokenCursor.unsupported("ALTER USER CURRENT_USER with anything but a password", pos);
    }
    return new Control.WithPassword(pos, null, password);
  }

  private Statement withPassword(String head, SqlNode given) {
    return new Control.WithPassword(
        pos,
        head
            + (admin == null ? "" : " ADMIN " + admin)
            + (comment == null ? "" : " COMMENT '" + comment.replace("'", "''") + "'"),
        given);
  }

  private Dcl.Traits traits() {
    in.accept("WITH");
    while (!in.atEnd()) {
      if (in.accept("PASSWORD") || in.accept("ENCRYPTED", "PASSWORD")) {
        password();
      } else if (in.accept("VERIFIER")) {
        verifier = text();
      } else if (in.accept("SALT")) {
        // H2's own hash, in its scripts. SCRAM cannot use it, so the user needs a new password.
        bytes();
        in.accept("HASH");
        bytes();
        verifier = "";
      } else if (in.acceptAny("ADMIN", "SUPERUSER", "NOSUPERUSER")) {
        admin =
            !in.getToken(0).word.equals("NOSUPERUSER")
                && (in.accept("TRUE") || !in.accept("FALSE"));
      } else if (in.accept("LOGIN")) {
        logsIn = true;
      } else if (in.accept("COMMENT")) {
        comment = in.accept("NULL") ? "" : text();
      } else if (in.atAny(
          "CREATEDB",
          "CREATEROLE",
          "REPLICATION",
          "BYPASSRLS",
          "NOINHERIT",
          "VALID",
          "CONNECTION",
          "IN")) {
        throw TokenCursor.unsupported(in.word() + " for a user or a role", in.nextPos());
      } else if (in.accept("NOLOGIN")) {
        barred = true;
      } else if (!in.acceptAny(
          "INHERIT", "NOCREATEDB", "NOCREATEROLE", "NOREPLICATION", "NOBYPASSRLS")) {
        throw secret("PASSWORD or ADMIN");
      }
    }
    if (barred) {
      password = null;
      verifier = "";
    }
    return new Dcl.Traits(verifier, admin, comment);
  }

  private void password() {
    if (in.accept("NULL")) {
      verifier = "";
    } else {
      password =
          in.atKind(GrammarConstants.PARAMETER)
              ? in.Primary()
              : TextLiteral.string(text(), in.getPos());
    }
  }

  private void bytes() {
    if (in.atKind(GrammarConstants.BINARY_STRING)) {
      in.getNextToken();
    } else {
      text();
    }
  }

  private String text() {
    if (!in.atKind(GrammarConstants.STRING)) {
      throw secret("a string in single quotes");
    }
    return string();
  }

  /** A syntax error that does not quote the text, which may be a password. */
  private ParseFailure secret(String expected) {
    return TokenCursor.invalid("expected " + expected, in.nextPos());
  }

  private Dcl grant(boolean grant) {
    in.refuse("ALTER ANY SCHEMA (grant CREATE on each schema)", "ALTER");
    in.refuse("GRANT OPTION", "GRANT", "OPTION");
    boolean all = in.accept("ALL");
    if (all) {
      in.accept("PRIVILEGES");
    } else if (in.atName() && !PRIVILEGES.contains(in.word()) && !atOtherPrivilege()) {
      return new Dcl.Roles(grant, commaList(this::account), grantees(grant));
    }
    List<String> privileges = all ? List.of() : commaList(this::privilege);
    in.expect("ON");
    in.refuse("A privilege on a database", "DATABASE");
    Dcl.Target target = Dcl.Target.TABLE;
    boolean inSchemas = false;
    for (Dcl.Target each : Dcl.Target.values()) {
      if (in.accept("ALL", each + "S", "IN", "SCHEMA")) {
        target = each;
        inSchemas = true;
        break;
      } else if (in.at(each.name()) && in.isName(in.getToken(2)) && !in.at(each.name(), "TO")) {
        in.getNextToken();
        target = each;
        break;
      }
    }
    List<SqlIdentifier> names = commaList(this::object);
    return new Dcl.Privileges(grant, privileges, target, inSchemas, names, grantees(grant));
  }

  private boolean atOtherPrivilege() {
    return in.atAny(
        "TRUNCATE", "REFERENCES", "TRIGGER", "CONNECT", "TEMPORARY", "TEMP", "MAINTAIN");
  }

  private String privilege() {
    if (atOtherPrivilege()) {
      throw TokenCursor.unsupported("The privilege " + in.word(), in.nextPos());
    } else if (!PRIVILEGES.contains(in.word())) {
      throw in.unexpected("a privilege");
    }
    String privilege = in.getNextToken().word;
    in.refuse("A privilege on some columns only (grant it on a view)", "(");
    return privilege;
  }

  /** A name. A routine's may have a signature, which says nothing, since names are unique. */
  private SqlIdentifier object() {
    SqlIdentifier name = qualifiedName();
    for (int depth = in.accept("(") ? 1 : 0; depth > 0; in.getNextToken()) {
      if (in.atEnd()) {
        throw in.unexpected(")");
      }
      depth += in.at("(") ? 1 : in.at(")") ? -1 : 0;
    }
    return name;
  }

  private List<String> grantees(boolean grant) {
    in.expect(grant ? "TO" : "FROM");
    List<String> grantees = commaList(this::account);
    in.refuse("WITH GRANT OPTION or ADMIN OPTION", "WITH");
    in.acceptAny("CASCADE", "RESTRICT");
    return grantees;
  }
}
