package io.dgcc.cluster.group;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.net.HostAndPort;
import io.dgcc.storage.type.Literals;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.ratis.protocol.RaftPeer;

/** Nodes by name, with the addresses at which the others reach them, in the order given. */
public record Peers(ImmutableMap<String, HostAndPort> addresses) {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]{0,62}");

  /**
   * Reads {@code a=HOST:PORT,b=HOST:PORT}.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static Peers parse(String text) {
    Map<String, HostAndPort> addresses = new LinkedHashMap<>();
    for (String part : Splitter.on(',').trimResults().split(text)) {
      int equals = part.indexOf('=');
      HostAndPort address;
      try {
        address = HostAndPort.fromString(part.substring(equals + 1));
      } catch (IllegalArgumentException e) {
        address = HostAndPort.fromHost("");
      }
      if (equals < 0
          || !NAME.matcher(part.substring(0, equals)).matches()
          || address.getHost().isEmpty()
          || address.getPortOrDefault(0) == 0) {
        throw new IllegalArgumentException(
            "A node is NAME=HOST:PORT, with letters, digits, - and _ in its name, not "
                + Literals.excerpt(part));
      } else if (addresses.containsValue(address)
          || addresses.put(part.substring(0, equals), address) != null) {
        throw new IllegalArgumentException(
            "The name or the address of " + part + " is given twice");
      }
    }
    return new Peers(ImmutableMap.copyOf(addresses));
  }

  /** Refuses to found a cluster that one node fewer would make just as safe. */
  public void checkFounding() throws IOException {
    if (addresses.size() % 2 == 0) {
      throw new IOException(
          "A new cluster needs an odd number of nodes, as three or five, not "
              + addresses.keySet());
    }
  }

  List<RaftPeer> all() {
    return addresses.keySet().stream().map(this::named).toList();
  }

  RaftPeer named(String name) {
    HostAndPort address = addresses.get(name);
    if (address == null) {
      throw new IllegalArgumentException("Node " + name + " is not one of " + addresses.keySet());
    }
    return RaftPeer.newBuilder().setId(name).setAddress(address.toString()).build();
  }
}
