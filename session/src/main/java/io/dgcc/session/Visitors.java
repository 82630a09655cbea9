package io.dgcc.session;

import com.google.common.collect.MapMaker;
import com.google.common.collect.Maps;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.rights.Account;
import io.dgcc.storage.rights.Rights;
import java.util.Map;
import java.util.Objects;

/**
 * The connections that have logged in. Privileges go by name, so those of a user who was dropped or
 * renamed are ended before they could act as another who gets the name.
 */
final class Visitors {
  private final Engine engine;
  private final Map<Client, String> users = new MapMaker().concurrencyLevel(1).weakKeys().makeMap();

  /** The accounts of the last catalogue. The engine's turn guards it. */
  private Register<String, Account> known = Rights.NONE.accounts();

  Visitors(Engine engine) {
    this.engine = engine;
    engine.onNewCatalog(this::endNamesakes);
  }

  /** Takes a connection that has logged in as this user, who may have been replaced meanwhile. */
  void add(Client client, Account user) {
    users.put(client, user.name());
    Account now = engine.catalog().rights().accounts().get(user.name());
    if (now == null || !Objects.equals(now.verifier(), user.verifier())) {
      client.abort();
    }
  }

  private void endNamesakes() {
    Register<String, Account> before = known;
    known = engine.catalog().rights().accounts();
    for (Register.Item<String, Account> account : known.changesSince(before).come()) {
      if (!before.containsKey(account.key())) {
        Maps.filterValues(users, account.key()::equals).keySet().forEach(Client::abort);
      }
    }
  }
}
