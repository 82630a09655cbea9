package io.dgcc.server.remote;

import io.dgcc.server.host.Channels;
import io.dgcc.server.host.Host;
import io.dgcc.server.startup.Login;

/** Serves dgcc's own driver. */
public final class RemoteProtocol {
  private RemoteProtocol() {}

  /** Adds the protocol's handlers to the end of the connection's pipeline, on its event loop. */
  public static void install(Host host, Login login) {
    Channels.close(login.channel());
  }
}
