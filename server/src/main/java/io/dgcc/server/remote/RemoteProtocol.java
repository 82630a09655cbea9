package io.dgcc.server.remote;

import com.google.common.math.IntMath;
import io.dgcc.server.host.Host;
import io.dgcc.server.host.Limit;
import io.dgcc.server.startup.Login;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;

/** Serves dgcc's own driver. */
public final class RemoteProtocol {
  private RemoteProtocol() {}

  /** Adds the protocol's handlers to the end of the connection's pipeline, on its event loop. */
  public static void install(Host host, Login login) {
    int longest = IntMath.saturatedAdd(host.limit(Limit.MESSAGE_BYTES), Integer.BYTES);
    login
        .channel()
        .pipeline()
        .addLast(
            new LengthFieldBasedFrameDecoder(longest, 0, Integer.BYTES, 0, Integer.BYTES),
            new Peer(host, login));
  }
}
