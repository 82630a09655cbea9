package io.dgcc.server.postgres;

import io.dgcc.engine.schedule.Engine;
import io.dgcc.planner.postgres.AdvisoryLocks;
import io.dgcc.server.host.Host;
import io.dgcc.server.startup.Login;
import io.netty.channel.EventLoop;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Serves PostgreSQL's clients. */
public final class PgProtocol {
  private final Host host;
  private final AdvisoryLocks locks = new AdvisoryLocks();
  private final Map<EventLoop, Dispatcher> dispatchers = new ConcurrentHashMap<>();

  public PgProtocol(Host host) {
    this.host = host;
  }

  /** Adds the protocol's handler to the end of a connection's pipeline, on its event loop. */
  public void serve(Login login) {
    Dispatcher dispatcher =
        dispatchers.computeIfAbsent(login.channel().eventLoop(), Dispatcher::new);
    login.channel().pipeline().addLast(new Pump(host, login, locks, dispatcher::request));
  }

  /** Wakes the engine once for all the calls that an event loop has read in one round. */
  private static final class Dispatcher implements Runnable {
    private final EventLoop loop;
    private @Nullable Engine waiting;

    Dispatcher(EventLoop loop) {
      this.loop = loop;
    }

    void request(Engine engine) {
      if (!loop.inEventLoop()
          || loop.isShuttingDown()
          || (waiting != null && !waiting.equals(engine))) {
        engine.dispatch();
      } else if (waiting == null) {
        waiting = engine;
        loop.execute(this);
      }
    }

    @Override
    public void run() {
      Objects.requireNonNull(waiting).dispatch();
      waiting = null;
    }
  }
}
