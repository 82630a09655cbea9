package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** A change of users, roles or privileges. */
public sealed interface Dcl {
  /**
   * What is said of a user, where null is nothing.
   *
   * @param verifier empty for a user who cannot log in
   * @param comment empty for none
   */
  record Traits(@Nullable String verifier, @Nullable Boolean admin, @Nullable String comment) {}

  /** {@code CREATE USER} or {@code CREATE ROLE}. */
  record Create(boolean role, boolean ifNotExists, String name, Traits traits) implements Dcl {}

  /** {@code ALTER USER}. */
  record Alter(String name, Traits traits) implements Dcl {}

  /** {@code ALTER USER … RENAME TO}. */
  record Rename(String name, String newName) implements Dcl {}

  /** {@code COMMENT ON USER} or {@code COMMENT ON ROLE}. An empty text removes the comment. */
  record Comment(boolean role, String name, String text) implements Dcl {}

  /** {@code DROP USER} or {@code DROP ROLE}. */
  record Drop(boolean role, boolean ifExists, List<String> names) implements Dcl {}

  /** {@code GRANT} or {@code REVOKE} of roles. */
  record Roles(boolean grant, List<String> roles, List<String> grantees) implements Dcl {}

  /**
   * {@code GRANT} or {@code REVOKE} of privileges.
   *
   * @param privileges none for {@code ALL}
   * @param inSchemas whether the names are schemas, and stand for the objects that they hold now
   */
  record Privileges(
      boolean grant,
      List<String> privileges,
      Target target,
      boolean inSchemas,
      List<SqlIdentifier> names,
      List<String> grantees)
      implements Dcl {}

  /** What privileges are granted on. */
  enum Target {
    TABLE,
    SEQUENCE,
    SCHEMA,
    PROCEDURE,
    FUNCTION,
    ROUTINE
  }
}
