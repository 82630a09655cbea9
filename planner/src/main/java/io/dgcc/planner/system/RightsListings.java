package io.dgcc.planner.system;

import com.google.common.base.Joiner;
import io.dgcc.storage.rights.Account;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.rights.Rights;
import io.dgcc.storage.rights.Securable;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The listings of users, roles and privileges. None shows a verifier. */
final class RightsListings {
  private RightsListings() {}

  static List<Listing> all() {
    return List.of(
        new Listing(
            "USERS",
            "USER_NAME IS_ADMIN:BOOLEAN REMARKS",
            selection ->
                accounts(selection)
                    .filter(account -> !account.role())
                    .map(
                        user ->
                            new Facts()
                                .set("USER_NAME", user.name())
                                .set("IS_ADMIN", user.admin())
                                .set("REMARKS", user.comment()))),
        new Listing(
            "ROLES",
            "ROLE_NAME REMARKS",
            selection ->
                Stream.concat(
                    Stream.of(new Facts().set("ROLE_NAME", Rights.EVERYONE)),
                    accounts(selection)
                        .filter(Account::role)
                        .map(
                            role ->
                                new Facts()
                                    .set("ROLE_NAME", role.name())
                                    .set("REMARKS", role.comment())))),
        new Listing(
            "RIGHTS",
            "GRANTEE GRANTEETYPE GRANTEDROLE RIGHTS TABLE_SCHEMA TABLE_NAME",
            RightsListings::rights),
        new Listing(
            "TABLE_PRIVILEGES",
            "GRANTOR GRANTEE TABLE_* PRIVILEGE_TYPE IS_GRANTABLE WITH_HIERARCHY",
            selection ->
                privileges(selection, Securable.Kind.TABLE, "TABLE")
                    .map(facts -> facts.set("WITH_HIERARCHY", "NO"))),
        new Listing(
            "ROUTINE_PRIVILEGES",
            "GRANTOR GRANTEE ROUTINE_* PRIVILEGE_TYPE IS_GRANTABLE",
            selection -> privileges(selection, Securable.Kind.ROUTINE, "ROUTINE")),
        new Listing(
            "COLUMN_PRIVILEGES",
            "GRANTOR GRANTEE TABLE_* COLUMN_NAME PRIVILEGE_TYPE IS_GRANTABLE",
            RightsListings::columnPrivileges));
  }

  private static Stream<Account> accounts(Selection selection) {
    return selection.catalog().rights().accounts().values().stream();
  }

  private static Stream<Facts> privileges(Selection selection, Securable.Kind kind, String prefix) {
    Rights rights = selection.catalog().rights();
    return rights.grants().keySet().stream()
        .filter(object -> object.kind() == kind)
        .flatMap(
            object ->
                rights.on(object).entries().stream()
                    .map(grant -> privilege(prefix, object, grant)));
  }

  /** A privilege on a table is one on each of its columns, unless it is DELETE. */
  private static Stream<Facts> columnPrivileges(Selection selection) {
    List<Facts> rows = new ArrayList<>();
    selection
        .catalog()
        .rights()
        .grants()
        .forEach(
            (object, granted) -> {
              Table table =
                  object.kind() == Securable.Kind.TABLE
                      ? selection.catalog().tables().get(object.name())
                      : null;
              for (Column column : table == null ? List.<Column>of() : table.spec().columns()) {
                granted.entries().stream()
                    .filter(grant -> grant.getValue() != Privilege.DELETE)
                    .forEach(
                        grant ->
                            rows.add(
                                privilege("TABLE", object, grant)
                                    .set("COLUMN_NAME", column.name())));
              }
            });
    return rows.stream();
  }

  private static Facts privilege(
      String prefix, Securable object, Map.Entry<String, Privilege> grant) {
    return new Facts()
        .name(prefix, object.name().schema(), object.name().name())
        .set("GRANTEE", grant.getKey())
        .set("PRIVILEGE_TYPE", grant.getValue().name())
        .set("IS_GRANTABLE", "NO");
  }

  private static Stream<Facts> rights(Selection selection) {
    Rights rights = selection.catalog().rights();
    return Stream.concat(
        accounts(selection)
            .flatMap(
                member ->
                    member.roles().stream()
                        .map(role -> grantee(rights, member.name()).set("GRANTEDROLE", role))),
        rights.grants().keySet().stream()
            .flatMap(
                object ->
                    rights.on(object).asMap().entrySet().stream()
                        .map(
                            grant ->
                                grantee(rights, grant.getKey())
                                    .set("RIGHTS", Joiner.on(", ").join(grant.getValue()))
                                    .set("TABLE_SCHEMA", object.name().schema())
                                    .set(
                                        "TABLE_NAME",
                                        object.kind() == Securable.Kind.SCHEMA
                                            ? null
                                            : object.name().name()))));
  }

  private static Facts grantee(Rights rights, String name) {
    Account account = rights.accounts().get(name);
    return new Facts()
        .set("GRANTEE", name)
        .set("GRANTEETYPE", account == null || account.role() ? "ROLE" : "USER");
  }
}
