package io.dgcc.storage.rights;

import com.google.common.collect.ImmutableSet;
import org.jspecify.annotations.Nullable;

/**
 * A user or a role. They share their names.
 *
 * @param verifier what a login is checked against; with null, nobody can log in
 * @param roles the roles that it has been granted directly
 */
public record Account(
    String name,
    boolean role,
    @Nullable String verifier,
    boolean admin,
    ImmutableSet<String> roles,
    @Nullable String comment) {
  public Account withRoles(Iterable<String> changed) {
    return new Account(name, role, verifier, admin, ImmutableSet.copyOf(changed), comment);
  }

  @Override
  public String toString() {
    return (role ? "role " : "user ") + name;
  }
}
