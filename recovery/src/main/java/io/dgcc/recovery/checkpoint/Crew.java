package io.dgcc.recovery.checkpoint;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Runs one job on several threads, the caller's among them. */
final class Crew {
  /** Takes work until there is none left, or until another member has failed. */
  interface Job {
    void run(int member, BooleanSupplier failed) throws IOException;
  }

  private Crew() {}

  /** Waits for every member, interrupted or not, and throws the first failure. */
  static void run(int size, String name, Job job) throws IOException {
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    IntConsumer work =
        member -> {
          try {
            job.run(member, () -> failure.get() != null);
          } catch (IOException | RuntimeException | Error e) {
            failure.compareAndSet(null, e);
          }
        };
    List<Thread> helpers = new ArrayList<>();
    try {
      for (int i = 1; i < size; i++) {
        int member = i;
        Thread helper = new Thread(() -> work.accept(member), name + "-" + member);
        helper.setDaemon(true);
        helper.start();
        helpers.add(helper);
      }
      work.accept(0);
    } finally {
      helpers.forEach(Uninterruptibles::joinUninterruptibly);
    }
    Throwable first = failure.get();
    if (first != null) {
      Throwables.throwIfUnchecked(first);
      throw (IOException) first;
    }
  }
}
