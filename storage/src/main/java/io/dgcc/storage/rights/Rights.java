package io.dgcc.storage.rights;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multimap;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import com.google.common.graph.Traverser;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.schema.QualifiedName;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who exists, and who may do what.
 *
 * @param grants for each object, the privileges of each grantee
 */
public record Rights(
    Register<String, Account> accounts,
    Register<Securable, ImmutableSetMultimap<String, Privilege>> grants) {
  /** The grantee that stands for every user. */
  public static final String EVERYONE = "PUBLIC";

  public static final Rights NONE =
      new Rights(Register.empty(String.class), Register.empty(Securable.class));

  public boolean isAdmin(String user) {
    Account account = accounts.get(user);
    return account != null && account.admin();
  }

  public boolean allows(String user, Privilege privilege, QualifiedName object) {
    Account account = accounts.get(user);
    if (account == null || account.role()) {
      return false;
    } else if (account.admin()) {
      return true;
    }
    ImmutableSetMultimap<String, Privilege> own = on(Securable.of(privilege, object));
    ImmutableSetMultimap<String, Privilege> around = on(Securable.schema(object.schema()));
    for (String grantee : Iterables.concat(reach(user), List.of(EVERYONE))) {
      if (own.containsEntry(grantee, privilege)
          || around.containsEntry(grantee, privilege)
          || around.containsEntry(grantee, Privilege.CREATE)) {
        return true;
      }
    }
    return false;
  }

  /** An account, and the roles that it has directly or through other roles. */
  public Iterable<String> reach(String account) {
    return Traverser.<String>forGraph(name -> requireNonNull(accounts.get(name)).roles())
        .breadthFirst(account);
  }

  public ImmutableSetMultimap<String, Privilege> on(Securable object) {
    return Objects.requireNonNullElse(grants.get(object), ImmutableSetMultimap.of());
  }

  public Rights with(Account account) {
    return new Rights(accounts.with(account.name(), account), grants);
  }

  /** These rights with all of an object's grants replaced. */
  public Rights with(Securable object, Multimap<String, Privilege> granted) {
    return new Rights(
        accounts,
        granted.isEmpty()
            ? grants.without(object)
            : grants.with(object, ImmutableSetMultimap.copyOf(granted)));
  }

  /** These rights with an account under another name or, given none, with no trace of it. */
  public Rights renamed(String old, @Nullable String name) {
    Account account = requireNonNull(accounts.get(old));
    Rights next = new Rights(accounts.without(old), grants);
    List<String> heir = Stream.ofNullable(name).toList();
    if (name != null) {
      next =
          next.with(
              new Account(
                  name,
                  account.role(),
                  account.verifier(),
                  account.admin(),
                  account.roles(),
                  account.comment()));
    }
    for (Account member : accounts.values()) {
      if (member.roles().contains(old)) {
        next =
            next.with(
                member.withRoles(
                    Iterables.concat(Sets.difference(member.roles(), Set.of(old)), heir)));
      }
    }
    for (Securable object : grants.keySet()) {
      if (on(object).containsKey(old)) {
        SetMultimap<String, Privilege> granted = LinkedHashMultimap.create(on(object));
        Set<Privilege> held = granted.removeAll(old);
        heir.forEach(grantee -> granted.putAll(grantee, held));
        next = next.with(object, granted);
      }
    }
    return next;
  }
}
