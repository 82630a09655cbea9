package io.dgcc.engine.schedule;

import com.google.common.util.concurrent.Uninterruptibles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** Makes the engine's threads, none of which keeps the JVM alive, and waits for them to end. */
final class Threads {

  private static final long LONGEST_WAIT_MILLIS = 1_000;

  private final Set<Thread> made = Collections.newSetFromMap(new WeakHashMap<>());

  ThreadFactory named(String role) {
    return task -> make(role, task);
  }

  private synchronized Thread make(String role, Runnable task) {
    Thread thread = new Thread(null, task, "dgcc-" + role, DeepStack.STACK_BYTES, false);
    thread.setDaemon(true);
    made.add(thread);
    return thread;
  }

  /** Waits for the threads that were told to end, but not long for one that runs a callback. */
  void join() {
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
