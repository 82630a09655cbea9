package io.dgcc.engine.call;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Makes the engine's threads, none of which keeps the JVM alive, and waits for them to end. */
public final class Threads {

  private static final long IDLE_SECONDS = 5;
  private static final long LONGEST_WAIT_MILLIS = 1_000;

  private final Set<Thread> made = Collections.newSetFromMap(new WeakHashMap<>());

  public ThreadFactory named(String role) {
    return task -> make(role, task);
  }

  /** Threads that start when there is work for them, and end a moment after it. */
  public ExecutorService pool(String role) {
    return new ThreadPoolExecutor(
        0,
        Integer.MAX_VALUE,
        IDLE_SECONDS,
        TimeUnit.SECONDS,
        new SynchronousQueue<>(),
        named(role),
        (late, closed) -> make(role, late).start());
  }

  private synchronized Thread make(String role, Runnable task) {
    Thread thread = new Thread(null, task, "dgcc-" + role, DeepStack.STACK_BYTES, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(Threads.class.getClassLoader());
    made.add(thread);
    return thread;
  }

  /** Waits for the threads that were told to end, but not long for one that runs a callback. */
  public void join() {
    List<Thread> ending;
    synchronized (this) {
      ending = new ArrayList<>(made);
    }
    ending.remove(Thread.currentThread());
    for (Thread thread : ending) {
      Uninterruptibles.joinUninterruptibly(thread, LONGEST_WAIT_MILLIS, TimeUnit.MILLISECONDS);
    }
  }
}
