package io.dgcc.server.host;

import io.netty.channel.Channel;
import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Finds the connection that a cancel request means, which comes on another and with no login. */
public final class Cancels {
  /** What a client must show: a number that others may know, and a secret. */
  public record Key(int process, int secret) {}

  private final SecureRandom random = new SecureRandom();
  private final AtomicInteger processes = new AtomicInteger();
  private final Map<Key, Runnable> actions = new ConcurrentHashMap<>();

  Cancels() {}

  /** Gives a key that is good until the channel closes. The action runs on any event loop. */
  public Key register(Channel channel, Runnable cancel) {
    Key key = new Key(processes.incrementAndGet() & Integer.MAX_VALUE, random.nextInt());
    actions.put(key, cancel);
    Channels.onClose(channel, () -> actions.remove(key));
    return key;
  }

  public void cancel(Key key) {
    Runnable action = actions.get(key);
    if (action != null) {
      action.run();
    }
  }
}
