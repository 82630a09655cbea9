package io.dgcc.server.startup;

import io.netty.channel.Channel;
import java.util.Map;

/**
 * A connection that has proved who it is, and has been told so.
 *
 * @param parameters all that its start-up message held
 */
public record Login(Channel channel, String user, Map<String, String> parameters) {
  /** The parameter by which dgcc's driver asks for its own protocol. Its value is a version. */
  public static final String OWN_PROTOCOL = "_pq_.dgcc";

  public boolean wantsOwnProtocol() {
    return parameters.containsKey(OWN_PROTOCOL);
  }
}
