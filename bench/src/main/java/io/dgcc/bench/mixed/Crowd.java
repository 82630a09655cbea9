package io.dgcc.bench.mixed;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.dgcc.bench.run.Caller;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.run.Rig;
import io.dgcc.bench.run.Subject;
import io.dgcc.bench.workload.Accounts;
import io.dgcc.bench.workload.Dice;
import io.dgcc.bench.workload.Statements;
import java.io.Serializable;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * Thousands of threads, each with a connection of its own, that start at once and each update one
 * of a few rows. Some sleep before they commit. None retries.
 */
public record Crowd(Subject subject, int threads, int repeats)
    implements Jvm.Task<List<Crowd.Outcome>> {
  public static final int ROWS = 10;
  public static final int ONE_SLEEPER_IN = 20;

  /** dgcc's default. */
  private static final int LOCK_TIMEOUT_MILLIS = 10_000;

  private static final long PATIENCE_SECONDS = 40;
  private static final int FIRST_JDK_WITH_VIRTUAL_THREADS = 21;

  /** How one run ended. */
  public record Outcome(int commits, int failures, int unfinished, double seconds)
      implements Serializable {}

  public static boolean isVirtual() {
    return Runtime.version().feature() >= FIRST_JDK_WITH_VIRTUAL_THREADS;
  }

  /** Stops at a run that leaves threads unfinished. Those would keep the database from closing. */
  @Override
  public List<Outcome> call() throws Exception {
    Accounts accounts = new Accounts(ROWS);
    Rig rig = new Rig(subject, accounts);
    List<Statements> sessions = new ArrayList<>();
    for (int i = 1; i <= threads; i++) {
      Statements session = rig.session(i);
      session.update("SET LOCK_TIMEOUT " + LOCK_TIMEOUT_MILLIS);
      session.connection().setAutoCommit(false);
      sessions.add(session);
    }
    List<Outcome> outcomes = new ArrayList<>();
    long commits = 0;
    for (int repeat = 0; repeat < repeats; repeat++) {
      Outcome outcome = run(sessions);
      outcomes.add(outcome);
      if (outcome.unfinished() > 0) {
        return outcomes;
      }
      commits += outcome.commits();
      rig.session(0).expect(commits, Accounts.PAYMENTS);
    }
    rig.close();
    return outcomes;
  }

  private Outcome run(List<Statements> sessions)
      throws ReflectiveOperationException, InterruptedException, SQLException {
    ThreadFactory factory = threadFactory();
    CountDownLatch start = new CountDownLatch(1);
    CountDownLatch ended = new CountDownLatch(threads);
    List<FutureTask<Boolean>> clients = new ArrayList<>();
    Dice dice = new Dice(1);
    for (Statements session : sessions) {
      int row = dice.between(0, ROWS - 1);
      boolean sleeps = clients.size() % ONE_SLEEPER_IN == 0;
      FutureTask<Boolean> client =
          new FutureTask<>(
              () -> {
                start.await();
                return commits(session, row, sleeps);
              }) {
            @Override
            protected void done() {
              ended.countDown();
            }
          };
      clients.add(client);
      factory.newThread(client).start();
    }
    long began = System.nanoTime();
    start.countDown();
    boolean finished = ended.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
    double seconds = (System.nanoTime() - began) / 1e9;
    List<FutureTask<Boolean>> done =
        finished ? clients : clients.stream().filter(FutureTask::isDone).toList();
    int commits = 0;
    for (FutureTask<Boolean> client : done) {
      commits += requireNonNull(Futures.getChecked(client, SQLException.class)) ? 1 : 0;
    }
    return new Outcome(commits, done.size() - commits, threads - done.size(), seconds);
  }

  private static boolean commits(Statements session, int row, boolean sleeps)
      throws SQLException, InterruptedException {
    try {
      session.update("UPDATE account SET payments = payments + 1 WHERE id = ?", row);
      if (sleeps) {
        Thread.sleep(1);
      }
      session.connection().commit();
      return true;
    } catch (SQLException e) {
      if (!Caller.isConflict(e)) {
        throw e;
      }
      session.connection().rollback();
      return false;
    }
  }

  /** By reflection, since this is compiled for Java 17. */
  private static ThreadFactory threadFactory() throws ReflectiveOperationException {
    if (!isVirtual()) {
      return new ThreadFactoryBuilder().setDaemon(true).build();
    }
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }
}
