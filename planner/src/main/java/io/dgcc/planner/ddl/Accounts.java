package io.dgcc.planner.ddl;

import com.google.common.base.Strings;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.parser.ast.Dcl;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.rights.Account;
import io.dgcc.storage.rights.Rights;
import io.dgcc.storage.type.Literals;
import java.util.Objects;
import java.util.Set;

/** Makes, changes and drops users and roles. */
final class Accounts {
  private final CatalogDraft draft;
  private final Standpoint asker;
  private Rights rights;

  Accounts(CatalogDraft draft) {
    this.draft = draft;
    this.asker = draft.context.standpoint();
    this.rights = draft.catalog().rights();
  }

  void apply(Dcl change) {
    if (change instanceof Dcl.Privileges privileges) {
      Grants.apply(draft, privileges);
      return;
    } else if (!(change instanceof Dcl.Alter alter && isOwnPassword(alter))) {
      asker.requireAdmin("changing users and roles", draft.catalog());
    }
    if (change instanceof Dcl.Create create) {
      create(create);
    } else if (change instanceof Dcl.Alter alter) {
      alter(alter);
    } else if (change instanceof Dcl.Rename rename) {
      find(rights, rename.name());
      requireFree(rename.newName());
      rights = rights.renamed(other(rename.name()), rename.newName());
    } else if (change instanceof Dcl.Comment comment) {
      Account account = rights.accounts().get(comment.name());
      if (account == null || account.role() != comment.role()) {
        throw comment.role() ? noRole(comment.name()) : noUser(comment.name());
      }
      put(account, new Dcl.Traits(null, null, comment.text()));
    } else if (change instanceof Dcl.Drop drop) {
      drop(drop);
    } else {
      roles((Dcl.Roles) change);
    }
    draft.edit().rights(rights);
  }

  private boolean isOwnPassword(Dcl.Alter alter) {
    return alter.traits().admin() == null
        && alter.traits().comment() == null
        && alter.name().equals(asker.user());
  }

  private void create(Dcl.Create create) {
    if (!create.ifNotExists()
        || !(rights.accounts().containsKey(create.name())
            || create.name().equals(Rights.EVERYONE))) {
      requireFree(create.name());
      // H2's nameless user, in its scripts.
      if (!create.name().isEmpty()) {
        put(
            new Account(create.name(), create.role(), null, false, ImmutableSet.of(), null),
            create.traits());
      }
    }
  }

  private void alter(Dcl.Alter alter) {

    Account account = find(rights, alter.name());
    if (account.role()) {
      throw SqlState.USER_NOT_FOUND.error(
          account.name() + " is a role, which has no password and is no administrator");
    }
    if (Boolean.FALSE.equals(alter.traits().admin())) {
      other(account.name());
    }
    put(account, alter.traits());
  }

  private void put(Account old, Dcl.Traits traits) {
    rights =
        rights.with(
            new Account(
                old.name(),
                old.role(),
                traits.verifier() == null ? old.verifier() : Strings.emptyToNull(traits.verifier()),
                Objects.requireNonNullElse(traits.admin(), old.admin()),
                old.roles(),
                traits.comment() == null ? old.comment() : Strings.emptyToNull(traits.comment())));
  }

  private void drop(Dcl.Drop drop) {
    for (String name : drop.names()) {
      if (rights.accounts().containsKey(name)) {
        rights = rights.renamed(other(name), null);
      } else if (!drop.ifExists()) {
        throw drop.role() ? noRole(name) : noUser(name);
      }
    }
  }

  private void roles(Dcl.Roles change) {
    for (String role : change.roles()) {
      Account granted = rights.accounts().get(role);
      if (granted == null || !granted.role()) {
        throw noRole(role);
      }
      for (String name : change.grantees()) {
        if (name.equals(Rights.EVERYONE)) {
          throw DbException.unsupported("Granting a role to PUBLIC");
        } else if (change.grant() && Iterables.contains(rights.reach(role), name)) {
          throw SqlState.ROLE_ALREADY_GRANTED.error(
              "Role " + name + " would be granted to itself through " + role);
        }
        Account member = find(rights, name);
        rights =
            rights.with(
                member.withRoles(
                    change.grant()
                        ? Sets.union(member.roles(), Set.of(role))
                        : Sets.difference(member.roles(), Set.of(role))));
      }
    }
  }

  /** Keeps an administrator from locking the last one out. */
  @CanIgnoreReturnValue
  private String other(String name) {
    if (name.equals(asker.user())) {
      throw SqlState.NOT_PERMITTED.error(
          "User " + name + " can be dropped, renamed or demoted only by another administrator");
    }
    return name;
  }

  private void requireFree(String name) {
    Account taken = rights.accounts().get(name);
    if (name.length() > Limits.NAME_LENGTH) {
      throw SqlState.NAME_TOO_LONG.error(
          "Name "
              + Literals.excerpt(name)
              + " is longer than "
              + Limits.NAME_LENGTH
              + " characters");
    } else if (taken != null || name.equals(Rights.EVERYONE)) {
      throw taken != null && !taken.role()
          ? SqlState.USER_EXISTS.error("User \"" + name + "\" already exists")
          : SqlState.ROLE_EXISTS.error("Role \"" + name + "\" already exists");
    }
  }

  @CanIgnoreReturnValue
  static Account find(Rights rights, String name) {
    Account account = rights.accounts().get(name);
    if (account == null) {
      throw noUser(name);
    }
    return account;
  }

  private static DbException noUser(String name) {
    return SqlState.USER_NOT_FOUND.error("User or role \"" + name + "\" not found");
  }

  private static DbException noRole(String name) {
    return SqlState.ROLE_NOT_FOUND.error("Role \"" + name + "\" not found");
  }
}
