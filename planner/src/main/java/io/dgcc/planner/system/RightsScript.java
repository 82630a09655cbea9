package io.dgcc.planner.system;

import com.google.common.base.Joiner;
import io.dgcc.storage.rights.Account;
import io.dgcc.storage.rights.Rights;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.Literals;
import java.util.ArrayList;
import java.util.List;

/** The statements that make users, roles and their privileges again, once all else is there. */
public final class RightsScript {
  private RightsScript() {}

  /** The statements, which hold the verifiers of passwords only if those are wanted. */
  public static List<String> of(Rights rights, boolean verifiers) {
    List<String> statements = new ArrayList<>();
    for (Account account : rights.accounts().values()) {
      statements.add(
          (account.role() ? "CREATE ROLE" : "CREATE USER")
              + " IF NOT EXISTS "
              + QualifiedName.quote(account.name())
              + (verifiers && account.verifier() != null
                  ? " VERIFIER " + Literals.quote(account.verifier())
                  : "")
              + (account.comment() == null ? "" : " COMMENT " + Literals.quote(account.comment()))
              + (account.admin() ? " ADMIN" : ""));
    }
    for (Account account : rights.accounts().values()) {
      account
          .roles()
          .forEach(
              role ->
                  statements.add(
                      "GRANT "
                          + QualifiedName.quote(role)
                          + " TO "
                          + QualifiedName.quote(account.name())));
    }
    rights
        .grants()
        .forEach(
            (object, granted) ->
                granted
                    .asMap()
                    .forEach(
                        (grantee, privileges) ->
                            statements.add(
                                "GRANT "
                                    + Joiner.on(", ").join(privileges)
                                    + " ON "
                                    + object.toSql()
                                    + " TO "
                                    + QualifiedName.quote(grantee))));
    return statements;
  }
}
