package io.dgcc.session;

import io.dgcc.parser.Letters;
import io.dgcc.parser.NameCase;
import io.dgcc.session.login.Verifier;
import io.dgcc.storage.rights.Account;
import io.dgcc.storage.rights.Rights;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who may log in to a database, at one moment. */
public final class Users {
  private final Rights rights;

  Users(Rights rights) {
    this.rights = rights;
  }

  /** Whether there is no administrator who can log in. */
  public boolean isEmpty() {
    return rights.accounts().values().stream()
        .noneMatch(account -> account.admin() && verifierOf(account) != null);
  }

  /** What the password is checked against, or null if nobody can log in with this name. */
  public @Nullable Verifier verifier(String login) {
    Account account = find(login);
    return account == null ? null : verifierOf(account);
  }

  /** The user whom a login names: as a PostgreSQL client sees the name, or else as it is stored. */
  @Nullable Account find(String login) {
    return Stream.of(NameCase.swap(login), login, Letters.upper(login))
        .map(rights.accounts()::get)
        .filter(account -> account != null && !account.role())
        .findFirst()
        .orElse(null);
  }

  private static @Nullable Verifier verifierOf(Account account) {
    String text = account.verifier();
    return text != null && Verifier.isVerifier(text) ? Verifier.parse(text) : null;
  }
}
